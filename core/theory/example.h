/* The paper's example problems. */
#ifndef MIRROR_EXAMPLE_H
#define MIRROR_EXAMPLE_H

/* Its values of the option p: the toy objective's power, and the ball of the logistic problem. */
#define MIRROR_EXAMPLE_TOY_P 10.0
#define MIRROR_EXAMPLE_BALL_P 1.5

#endif
