/* Preloaded by tests/harness/valgrind where Octave would not start without it.
 *
 * Octave's image reader links Highway, which times itself as it loads with the instruction RDTSCP.
 * On a processor that does not announce RDTSCP, valgrind 3.19 announces it all the same and then
 * cannot run it. Only Highway's own benchmarks use the result. */
#include <stdint.h>

uint64_t timer_resolution(void) __asm__("_ZN3hwy8platform15TimerResolutionEv");

uint64_t timer_resolution(void) {
  return 1;
}
