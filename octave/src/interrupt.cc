#include "interrupt.h"

#include <exception>
#include <quit.h>
#include <utility>

static std::exception_ptr held;

bool catch_interrupt(void) {
  try {
    OCTAVE_QUIT;
  } catch (...) {
    held = std::current_exception();
  }
  return static_cast<bool>(held);
}

void resume_interrupt(void) {
  std::exception_ptr exception;
  std::swap(exception, held);
  if (exception)
    std::rethrow_exception(exception);
}
