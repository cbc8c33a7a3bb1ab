/* Ctrl-C, which Octave delivers only as a C++ exception. */
#ifndef MIRROR_INTERRUPT_H
#define MIRROR_INTERRUPT_H

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

/* Whether Octave wants the call to end. Its exception is held while the core winds up. */
bool catch_interrupt(void);
/* Throws the exception that is held, if there is one. */
void resume_interrupt(void);

#ifdef __cplusplus
}
#endif

#endif
