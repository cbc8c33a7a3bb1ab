/* Has the compiler check the calls of a function whose argument number `position` is a format. */
#ifndef MIRROR_FORMAT_H
#define MIRROR_FORMAT_H

#include <stdio.h>

/* To mingw-w64, plain `printf` means Microsoft's old one, which lacks %zu. */
#ifdef __MINGW_PRINTF_FORMAT
#define MIRROR_PRINTF(position)                                                                    \
  __attribute__((format(__MINGW_PRINTF_FORMAT, position, (position) + 1)))
#else
#define MIRROR_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#endif

#endif
