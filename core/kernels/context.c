#define _POSIX_C_SOURCE 200809L
#include "kernels/context.h"
#include <math.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <time.h>
#endif

/* Seconds between questions to the host: too short for a user to notice, too long to cost time. */
static const double poll_interval = 0.02;

void mirror_context_init(mirror_context *context) {
  *context = (mirror_context){.kernels = mirror_kernels_choose(),
                              .threads = 1,
                              .now = mirror_seconds(),
                              .deadline = INFINITY};
}

double mirror_seconds(void) {
#ifdef _WIN32
  LARGE_INTEGER ticks, frequency;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&frequency);
  return (double)ticks.QuadPart / (double)frequency.QuadPart;
#else
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
#endif
}

bool mirror_halted(mirror_context *context) {
  context->now = mirror_seconds();
  if (context->interrupt && !context->error.code && context->now >= context->next_poll) {
    context->next_poll = context->now + poll_interval;
    if (context->interrupt(context->interrupt_data))
      mirror_report(&context->error, MIRROR_EINTERRUPT, "interrupted");
  }
  return context->error.code || context->now >= context->deadline;
}

void mirror_callback_failed(mirror_context *context, const char *name) {
  if (!context->error.code)
    mirror_report(&context->error, MIRROR_ECALLBACK, "the function `%s` failed", name);
}
