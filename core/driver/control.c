/* The decisions after each step: whether to restart, to polish or to ask for a verdict. Progress is
 * read at y, where the step has paid for a gradient anyway. */
#include "driver/verdict.h"

/* Notes a point that has its value and gradient. */
static void note(mirror_solver *solver, const mirror_point *point, mirror_reading reading) {
  mirror_run *run = &solver->run;
  run->least_value = mirror_min(point->value, run->least_value);
  if (reading.error < 0.99 * run->noted_error ||
      point->value < run->noted_value - mirror_value_noise(solver->it.evaluator, point->value)) {
    run->noted_error = mirror_min(reading.error, run->noted_error);
    run->noted_value = run->least_value;
    run->progress_at = run->iterations;
  }
  if (reading.error < run->best.error) {
    mirror_point_copy(solver->it.evaluator, point, &solver->best);
    run->best = reading;
  }
}

/* Makes z and zeta those of x, or x that of z, and starts the momentum afresh. */
static void restart(mirror_solver *solver, bool from_z) {
  mirror_iterates *it = &solver->it;
  if (from_z) {
    mirror_point_copy(it->evaluator, &it->z, &it->x);
  } else {
    mirror_point_copy(it->evaluator, &it->x, &it->z);
    mirror_anchor(it->geometry, it->z.x, it->zeta);
  }
  mirror_begin_epoch(it);
  mirror_observe_epoch(solver);
}

/* x is an average whose dead weights fade slowly, so z is often the better start. */
static void consider_restart(mirror_solver *solver, double error) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  if (it->k < 2 || (error > 0.2 * run->restart_error && it->k <= run->iterations / 2 + 10))
    return;
  const double at_x = mirror_value_at(it->evaluator, &it->x);
  const bool from_z =
      mirror_value_at(it->evaluator, &it->z) <= at_x + mirror_value_noise(it->evaluator, at_x) &&
      mirror_evaluate(it->evaluator, &it->z, MIRROR_BOTH);
  run->restart_error = error;
  if (from_z || !mirror_geometry_is_custom(it->geometry))
    restart(solver, from_z);
}

/* Cached images keep the rounding errors of when the iterates were far larger than the error now.
 */
static void refresh(mirror_solver *solver, double error) {
  mirror_point_refresh(&solver->it.x);
  mirror_point_refresh(&solver->it.z);
  solver->run.refresh_error = error;
  solver->run.refreshed_at = solver->run.iterations;
}

/* Whenever the error has not halved for a while. */
static void check_progress(mirror_solver *solver, double error) {
  mirror_run *run = &solver->run;
  const bool adaptive = solver->it.adaptive;
  if (error < run->checked_error / 2 || run->iterations >= run->next_check) {
    const bool slow = !(error < run->checked_error / 2);
    run->checked_error = mirror_min(error, run->checked_error);
    run->next_check = run->iterations + 10 + run->iterations / 8;
    if (slow && (mirror_try_floor(solver, &solver->it.x) ||
                 (adaptive && mirror_try_floor(solver, &solver->best))))
      return;
  }
  const size_t patience = solver->it.inconsistent ? 50 : 300 + run->progress_at / 2;
  if (adaptive && run->iterations - run->progress_at > patience)
    mirror_give_up(solver, MIRROR_PLAINLY);
}

/* A function that is infinite on the boundary defeats projection, and suits an entropy map. */
static void consider_entropy(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_geometry *geometry = it->geometry;
  if (it->setbacks < 10 || geometry->map != &mirror_projection_map || !geometry->paper_map ||
      geometry->radius > 0 || mirror_is_builtin(it->evaluator) || it->method->regularized ||
      mirror_number(solver->options, MIRROR_OPT_MAP) != MIRROR_MAP_AUTO ||
      !mirror_evaluate(it->evaluator, &it->x, MIRROR_BOTH))
    return;
  geometry->map = geometry->paper_map;
  restart(solver, false);
  mirror_guess_step(it, solver->noise);
}

static void after_failed_step(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  if (mirror_halted(it->geometry->context))
    return;
  if (!it->adaptive) {
    solver->run.status = MIRROR_DIVERGED;
    solver->run.reason = MIRROR_NOT_FINITE;
  } else if (it->k > 0 && it->method->accelerated && !mirror_geometry_is_custom(it->geometry)) {
    restart(solver, false);
  } else {
    const bool finite = it->setbacks == 0 && mirror_evaluate(it->evaluator, &it->y, MIRROR_BOTH);
    mirror_give_up(solver, finite ? MIRROR_PLAINLY : MIRROR_NOT_FINITE);
  }
}

/* z has exact zeros where y has dead weights, so it is the first choice. */
static bool try_converge(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  if (!it->adaptive)
    return mirror_try_answer(solver, &it->x);
  const bool exact = it->geometry->map == &mirror_projection_map;
  return (exact && mirror_try_answer(solver, it->method->regularized ? &it->x : &it->z)) ||
         mirror_try_answer(solver, &it->y);
}

static void mirror_iteration(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  if (!mirror_step(it)) {
    after_failed_step(solver);
    return;
  }
  run->iterations++;
  if (solver->xstar.x && it->debt > 0 && it->k == 1)
    mirror_observe_first_step(solver);
  const bool judged = mirror_wants_accuracy(&solver->rule);
  if (mirror_has_diverged(solver, it->adaptive ? &it->y : &it->x_next) ||
      !(judged || it->adaptive || solver->restarts || solver->polishes))
    return;
  const mirror_reading reading = mirror_read(&solver->rule, it->y.x, it->y.gradient);
  if (it->adaptive)
    note(solver, &it->y, reading);
  const bool met = mirror_meets(&solver->rule, &it->y, reading);
  if ((met && try_converge(solver)) || (judged && it->adaptive && mirror_try_zeros(solver, &it->y)))
    return;
  if (met || reading.error < 1e-6 * run->refresh_error ||
      run->iterations >= run->refreshed_at + 100)
    refresh(solver, reading.error);
  if (judged)
    check_progress(solver, it->adaptive ? run->best.error : reading.error);
  if (run->status)
    return;
  const bool lagging = it->method->regularized; /* AMDR's z starts an epoch standing still */
  if (solver->polishes && !it->inconsistent &&
      mirror_polish_begin(&solver->polish, lagging ? &it->x : &it->z,
                          lagging ? it->x_next.x : it->z_next.x)) {
    run->polishing = true;
    run->polish_helped = false;
    run->polish_error = INFINITY;
    run->stale_rounds = 0;
    return;
  }
  if (solver->restarts)
    consider_restart(solver, reading.error);
  if (it->adaptive)
    consider_entropy(solver);
}

/* Whether the attempt is still getting somewhere. Newton steps may go on while the value falls;
 * conjugate gradients have to do better than the mirror method would. */
static bool polish_thrives(mirror_solver *solver, double before, double error) {
  mirror_run *run = &solver->run;
  const mirror_polish *polish = &solver->polish;
  const bool halved = error < run->polish_error / 2;
  const bool fell = polish->point.value < before - mirror_value_noise(solver->it.evaluator, before);
  run->polish_error = halved ? error : run->polish_error;
  run->stale_rounds = halved ? 0 : run->stale_rounds + 1;
  return halved || (fell && run->stale_rounds < (polish->direct ? 50 : 4));
}

static void polish_iteration(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  mirror_point *point = &solver->polish.point;
  const double before = point->value;
  const double accuracy = 0.3 * mirror_threshold(&solver->rule, before) / run->best.local;
  const bool moved = mirror_polish_round(&solver->polish, isnan(accuracy) ? 0 : accuracy);
  const mirror_reading reading = mirror_certify(solver, point);
  run->iterations++;
  if (isfinite(reading.error)) {
    if (mirror_is_better(solver, point->value, reading.error,
                         mirror_value_at(it->evaluator, &it->x), run->best.error)) {
      mirror_point_copy(it->evaluator, point, &it->x);
      run->polish_helped = true;
      restart(solver, false);
    }
    note(solver, point, reading);
    if (mirror_has_diverged(solver, point) ||
        (mirror_meets(&solver->rule, point, reading) && mirror_try_answer(solver, point)) ||
        (mirror_wants_accuracy(&solver->rule) && mirror_try_zeros(solver, point)))
      return;
    /* A gap that has fallen this far is usually at its floor already. */
    const bool plunged = reading.error < 1e-9 * run->start_error;
    const bool thrives = moved && polish_thrives(solver, before, reading.error);
    if ((plunged || !thrives) && mirror_try_floor(solver, point))
      return;
    if (thrives)
      return;
  }
  run->polishing = false;
  mirror_polish_end(&solver->polish);
  if (run->polish_helped)
    run->restart_error = reading.error;
}

void mirror_control_iterate(mirror_solver *solver) {
  if (solver->run.polishing)
    polish_iteration(solver);
  else
    mirror_iteration(solver);
}

/* The tolerance is measured against the centre too, or a good start would make it stricter. A
 * user's function is not called at the centre of an open domain, which may be its boundary. */
static void set_scales(mirror_solver *solver, mirror_reading start) {
  mirror_stopping *rule = &solver->rule;
  mirror_geometry *geometry = rule->geometry;
  mirror_point *centre = &solver->candidate;
  const mirror_point *x = &solver->it.x;
  const bool builtin = mirror_is_builtin(rule->evaluator);
  mirror_reading far = start;
  if (rule->tol > 0 && (builtin || geometry->bounded) && solver->run.start_given) {
    geometry->domain->type->centre(geometry, false, centre->x);
    centre->known = 0;
    const mirror_reading reading = mirror_certify(solver, centre);
    if (isfinite(reading.error)) {
      far.local = mirror_max(reading.local, start.local);
      far.pull = reading.pull > 0 ? reading.pull : start.pull;
      solver->run.least_value = mirror_min(centre->value, x->value);
    }
  }
  rule->span = geometry->bounded ? far.local : INFINITY;
  rule->pull = far.pull;
  rule->zero = DBL_EPSILON * rule->evaluator->objective->unit;
  solver->it.span = fabs(x->value) + mirror_min(far.local, DBL_MAX);
}

void mirror_control_start(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  if (it->geometry->steepest)
    mirror_fill(it->geometry->d, 0, it->geometry->steepest);
  const mirror_reading reading = mirror_read(&solver->rule, it->x.x, it->x.gradient);
  run->start_value = run->least_value = run->noted_value = run->zeroed_at = it->x.value;
  run->start_size = mirror_max_norm(it->geometry->d, it->x.x);
  run->restart_error = run->refresh_error = run->checked_error = reading.error;
  run->noted_error = run->start_error = reading.error;
  run->next_check = 10;
  run->best = reading;
  mirror_point_copy(it->evaluator, &it->x, &solver->best);
  set_scales(solver, reading);

  mirror_begin_epoch(it);
  mirror_observe_epoch(solver);
  if (mirror_meets(&solver->rule, &it->x, reading))
    run->status = MIRROR_CONVERGED;
}
