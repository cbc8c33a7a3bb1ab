/* The decisions around each step: has the run converged, stalled or diverged, and should it restart
 * or polish. Progress is read at y, where the step has paid for a gradient anyway. */
#include "driver/solver.h"

static const unsigned both = MIRROR_VALUE | MIRROR_GRADIENT;
static const mirror_reading no_reading = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};

/* Very many tiny steps can let the sum of the coordinates drift. */
static void mend_sum(mirror_solver *solver, mirror_point *point) {
  mirror_geometry *geometry = solver->it.geometry;
  const size_t d = geometry->d;
  const double drift = fabs(mirror_sum(d, point->x) - geometry->domain->total);
  const double size = mirror_norm(geometry->context, d, point->x, 1, solver->noise);
  if (drift > DBL_EPSILON * (16 + sqrt((double)d) / 8) * size) {
    mirror_contain(geometry, point->x);
    point->known = 0;
  }
}

/* The reading of a point from a fresh product, as a certificate needs it. */
static mirror_reading certify(mirror_solver *solver, mirror_point *point) {
  if (solver->it.geometry->summed)
    mend_sum(solver, point);
  mirror_point_refresh(point);
  return mirror_evaluate(solver->it.evaluator, point, both)
             ? mirror_read(&solver->rule, point->x, point->gradient)
             : no_reading;
}

/* By value where the values can tell, and else by the error. */
static bool better(const mirror_solver *solver, double value, double error, double other_value,
                   double other_error) {
  const double noise = mirror_value_noise(solver->it.evaluator, value);
  return fabs(value - other_value) > noise ? value < other_value : !(other_error < error);
}

static void stop_at(mirror_solver *solver, const mirror_point *point, mirror_status status,
                    mirror_reason reason) {
  mirror_point_copy(solver->it.evaluator, point, &solver->it.x);
  solver->run.status = status;
  solver->run.reason = reason;
}

/* Ends the run at a copy of the point if that meets the tolerance. */
static bool try_answer(mirror_solver *solver, const mirror_point *point) {
  mirror_point *candidate = &solver->candidate;
  mirror_point_copy(solver->it.evaluator, point, candidate);
  if (!mirror_meets(&solver->rule, candidate, certify(solver, candidate)))
    return false;
  stop_at(solver, candidate, MIRROR_CONVERGED, MIRROR_PLAINLY);
  return true;
}

/* Ends the run at a copy of the point if its gap is all rounding. */
static bool try_floor(mirror_solver *solver, const mirror_point *point) {
  mirror_point *candidate = &solver->candidate;
  if (!mirror_wants_accuracy(&solver->rule))
    return false;
  if (try_answer(solver, point))
    return true;
  const mirror_reading reading = certify(solver, candidate);
  mirror_status status = isinf(reading.error) ? MIRROR_RUNNING
                                              : mirror_test_floor(&solver->rule, candidate, reading,
                                                                  &solver->probe, solver->noise);
  if (status == MIRROR_RUNNING)
    return false;
  /* Far enough along a direction in which f falls for ever, the noise outgrows the gradient. */
  const double value = candidate->value, fall = solver->run.start_value - value;
  if (reading.pull > 1e-4 * solver->rule.pull && value < 0 && fall > -value / 2 &&
      reading.local > -1e-4 * value &&
      mirror_peak(solver->problem.geometry.d, candidate->x) > 1e3 * solver->run.start_size)
    status = MIRROR_DIVERGED;
  /* If f fell in earnest and the gap did not, the noise is that of a bend too sharp for x to
   * resolve. */
  else if (fall > 1e-6 * reading.local && reading.error > 1e-3 * solver->run.start_error &&
           reading.local > solver->rule.tol * fabs(value))
    status = MIRROR_STALLED;
  stop_at(solver, candidate, status, MIRROR_AT_FLOOR);
  return true;
}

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
      mirror_evaluate(it->evaluator, &it->z, both);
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

static bool has_diverged(mirror_solver *solver, const mirror_point *point) {
  const mirror_geometry *geometry = solver->it.geometry;
  if (geometry->bounded)
    return false;
  bool separable = solver->it.adaptive && mirror_wants_accuracy(&solver->rule) &&
                   !geometry->summed &&
                   point->value < solver->it.evaluator->objective->separated_below;
  for (size_t j = 0; separable && j < geometry->d; j++)
    separable =
        point->x[j] == 0 || isinf(point->x[j] > 0 ? geometry->upper[j] : geometry->lower[j]);
  /* The losses that are rescaled have a lower bound, so there a huge x is a matter of units. */
  const bool bounded_below = geometry->rescaled && solver->it.evaluator->objective->type->loss;
  if (!separable && (bounded_below || mirror_metric_peak(geometry, solver->it.x.x) < MIRROR_HUGE))
    return false;
  stop_at(solver, point, MIRROR_DIVERGED, separable ? MIRROR_SEPARABLE : MIRROR_PLAINLY);
  return true;
}

/* Where the optimum is 0, a coordinate that tends to 0 has no rounding floor to arrive at. So each
 * time the value has fallen by 20 more digits, the small coordinates are tried at 0. */
static bool try_zeros(mirror_solver *solver, const mirror_point *point) {
  mirror_geometry *geometry = solver->it.geometry;
  mirror_run *run = &solver->run;
  const bool welcome = mirror_is_builtin(solver->it.evaluator)
                           ? !mirror_geometry_is_custom(geometry)
                           : geometry->map == &mirror_projection_map;
  if (!welcome || !(point->value >= 0 && point->value < 1e-20 * run->zeroed_at))
    return false;
  run->zeroed_at = point->value;
  const double size = mirror_max(run->start_size, mirror_peak(geometry->d, point->x));
  const double small = size * pow(mirror_max(point->value / run->start_value, 1e-160), 0.1);
  for (size_t j = 0; j < geometry->d; j++)
    solver->probe.x[j] = fabs(point->x[j]) > small ? point->x[j] : 0;
  mirror_contain(geometry, solver->probe.x);
  solver->probe.known = 0;
  return try_floor(solver, &solver->probe);
}

/* The gap may yet be small beside the value, which is what `tol` promises. */
static void give_up(mirror_solver *solver, mirror_reason reason) {
  if (try_floor(solver, &solver->best) || try_floor(solver, &solver->it.x))
    return;
  const mirror_reading reading = certify(solver, &solver->best);
  const bool enough = reason == MIRROR_PLAINLY && !solver->it.inconsistent &&
                      reading.gap <= solver->rule.tol * fabs(solver->best.value);
  if (enough)
    mirror_point_copy(solver->it.evaluator, &solver->best, &solver->it.x);
  solver->run.status = enough ? MIRROR_CONVERGED : MIRROR_STALLED;
  solver->run.reason = reason;
}

/* Whenever the error has not halved for a while. */
static void check_progress(mirror_solver *solver, double error) {
  mirror_run *run = &solver->run;
  const bool adaptive = solver->it.adaptive;
  if (error < run->checked_error / 2 || run->iterations >= run->next_check) {
    const bool slow = !(error < run->checked_error / 2);
    run->checked_error = mirror_min(error, run->checked_error);
    run->next_check = run->iterations + 10 + run->iterations / 8;
    if (slow &&
        (try_floor(solver, &solver->it.x) || (adaptive && try_floor(solver, &solver->best))))
      return;
  }
  const size_t patience = solver->it.inconsistent ? 50 : 300 + run->progress_at / 2;
  if (adaptive && run->iterations - run->progress_at > patience)
    give_up(solver, MIRROR_PLAINLY);
}

/* A function that is infinite on the boundary defeats projection, and suits an entropy map. */
static void consider_entropy(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_geometry *geometry = it->geometry;
  if (it->setbacks < 10 || geometry->map != &mirror_projection_map || !geometry->paper_map ||
      geometry->radius > 0 || mirror_is_builtin(it->evaluator) || it->method->regularized ||
      mirror_number(solver->options, MIRROR_OPT_MAP) != MIRROR_MAP_AUTO ||
      !mirror_evaluate(it->evaluator, &it->x, both))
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
    const bool finite = it->setbacks == 0 && mirror_evaluate(it->evaluator, &it->y, both);
    give_up(solver, finite ? MIRROR_PLAINLY : MIRROR_NOT_FINITE);
  }
}

/* z has exact zeros where y has dead weights, so it is the first choice. */
static bool try_converge(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  if (!it->adaptive)
    return try_answer(solver, &it->x);
  const bool exact = it->geometry->map == &mirror_projection_map;
  return (exact && try_answer(solver, it->method->regularized ? &it->x : &it->z)) ||
         try_answer(solver, &it->y);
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
  if (has_diverged(solver, it->adaptive ? &it->y : &it->x_next) ||
      !(judged || it->adaptive || solver->restarts || solver->polishes))
    return;
  const mirror_reading reading = mirror_read(&solver->rule, it->y.x, it->y.gradient);
  if (it->adaptive)
    note(solver, &it->y, reading);
  const bool met = mirror_meets(&solver->rule, &it->y, reading);
  if ((met && try_converge(solver)) || (judged && it->adaptive && try_zeros(solver, &it->y)))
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
  const mirror_reading reading = certify(solver, point);
  run->iterations++;
  if (isfinite(reading.error)) {
    if (better(solver, point->value, reading.error, mirror_value_at(it->evaluator, &it->x),
               run->best.error)) {
      mirror_point_copy(it->evaluator, point, &it->x);
      run->polish_helped = true;
      restart(solver, false);
    }
    note(solver, point, reading);
    if (has_diverged(solver, point) ||
        (mirror_meets(&solver->rule, point, reading) && try_answer(solver, point)) ||
        (mirror_wants_accuracy(&solver->rule) && try_zeros(solver, point)))
      return;
    /* A gap that has fallen this far is usually at its floor already. */
    const bool plunged = reading.error < 1e-9 * run->start_error;
    const bool thrives = moved && polish_thrives(solver, before, reading.error);
    if ((plunged || !thrives) && try_floor(solver, point))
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
    const mirror_reading reading = certify(solver, centre);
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
  run->start_size = mirror_peak(it->geometry->d, it->x.x);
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

void mirror_control_choose_answer(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;

  if (run->status == MIRROR_MAXIT || run->status == MIRROR_MAXTIME)
    try_floor(solver, &it->x);
  run->final = certify(solver, &it->x);
  const bool open = run->status == MIRROR_MAXIT || run->status == MIRROR_MAXTIME ||
                    (run->status == MIRROR_STALLED && run->reason != MIRROR_AT_FLOOR);
  if (isinf(run->final.error) || (open && it->adaptive)) {
    /* A fixed step keeps no best point but the start. */
    const mirror_reading best = certify(solver, &solver->best);
    if (isinf(run->final.error) ||
        !better(solver, it->x.value, run->final.error, solver->best.value, best.error)) {
      if (!it->adaptive && run->status != MIRROR_DIVERGED) {
        run->status = MIRROR_DIVERGED;
        run->reason = MIRROR_NOT_FINITE;
      }
      mirror_point_copy(it->evaluator, &solver->best, &it->x);
      run->final = best;
    }
  }
  if (open && run->status != MIRROR_DIVERGED && mirror_meets(&solver->rule, &it->x, run->final))
    run->status = MIRROR_CONVERGED;

  /* With a wrong gradient the gap can be 0 at the worst point of all. */
  const double slack = 1e-6 * (fabs(it->x.value) + it->span);
  if (run->status == MIRROR_CONVERGED && !mirror_is_builtin(it->evaluator) &&
      run->least_value < it->x.value - run->final.local - slack) {
    run->status = MIRROR_STALLED;
    run->reason = MIRROR_CONTRADICTED;
  }
}
