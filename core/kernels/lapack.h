/* The BLAS and LAPACK by their Fortran symbols, which every host provides and GSL's slow CBLAS
 * cannot take over. Each character argument has a hidden length at the end. */
#ifndef MIRROR_LAPACK_H
#define MIRROR_LAPACK_H

#include "kernels/blas.h"

/* The work space of a blocked routine, in numbers for each column. */
enum { MIRROR_LAPACK_BLOCK = 64 };

void dgemv_(const char *trans, const int *m, const int *n, const double *alpha, const double *a,
            const int *lda, const double *x, const int *incx, const double *beta, double *y,
            const int *incy, size_t trans_length);
void dsymv_(const char *uplo, const int *n, const double *alpha, const double *a, const int *lda,
            const double *x, const int *incx, const double *beta, double *y, const int *incy,
            size_t uplo_length);
void dtrsv_(const char *uplo, const char *trans, const char *diag, const int *n, const double *a,
            const int *lda, double *x, const int *incx, size_t uplo_length, size_t trans_length,
            size_t diag_length);
void dsyrk_(const char *uplo, const char *trans, const int *n, const int *k, const double *alpha,
            const double *a, const int *lda, const double *beta, double *c, const int *ldc,
            size_t uplo_length, size_t trans_length);
void dtrsm_(const char *side, const char *uplo, const char *trans, const char *diag, const int *m,
            const int *n, const double *alpha, const double *a, const int *lda, double *b,
            const int *ldb, size_t side_length, size_t uplo_length, size_t trans_length,
            size_t diag_length);
void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info,
             size_t uplo_length);
void dpstrf_(const char *uplo, const int *n, double *a, const int *lda, int *piv, int *rank,
             const double *tol, double *work, int *info, size_t uplo_length);
void dsytrf_(const char *uplo, const int *n, double *a, const int *lda, int *ipiv, double *work,
             const int *lwork, int *info, size_t uplo_length);
void dsytrs_(const char *uplo, const int *n, const int *nrhs, const double *a, const int *lda,
             const int *ipiv, double *b, const int *ldb, int *info, size_t uplo_length);
void dtrcon_(const char *norm, const char *uplo, const char *diag, const int *n, const double *a,
             const int *lda, double *rcond, double *work, int *iwork, int *info, size_t norm_length,
             size_t uplo_length, size_t diag_length);
void dpbtrf_(const char *uplo, const int *n, const int *kd, double *ab, const int *ldab, int *info,
             size_t uplo_length);
void dpbtrs_(const char *uplo, const int *n, const int *kd, const int *nrhs, const double *ab,
             const int *ldab, double *b, const int *ldb, int *info, size_t uplo_length);
void dsyev_(const char *jobz, const char *uplo, const int *n, double *a, const int *lda, double *w,
            double *work, const int *lwork, int *info, size_t jobz_length, size_t uplo_length);
void dgeqrf_(const int *m, const int *n, double *a, const int *lda, double *tau, double *work,
             const int *lwork, int *info);
void dgeqp3_(const int *m, const int *n, double *a, const int *lda, int *jpvt, double *tau,
             double *work, const int *lwork, int *info);
void dorgqr_(const int *m, const int *n, const int *k, double *a, const int *lda, const double *tau,
             double *work, const int *lwork, int *info);

/* Each routine is called in a way that is safe in a forked child. */
#define MIRROR_FORK_SAFE(call)                                                                     \
  do {                                                                                             \
    const mirror_blas_call entered = mirror_blas_enter();                                          \
    call;                                                                                          \
    mirror_blas_leave(entered);                                                                    \
  } while (0)
#define dgemv_(...) MIRROR_FORK_SAFE(dgemv_(__VA_ARGS__))
#define dsymv_(...) MIRROR_FORK_SAFE(dsymv_(__VA_ARGS__))
#define dtrsv_(...) MIRROR_FORK_SAFE(dtrsv_(__VA_ARGS__))
#define dsyrk_(...) MIRROR_FORK_SAFE(dsyrk_(__VA_ARGS__))
#define dtrsm_(...) MIRROR_FORK_SAFE(dtrsm_(__VA_ARGS__))
#define dpotrf_(...) MIRROR_FORK_SAFE(dpotrf_(__VA_ARGS__))
#define dpstrf_(...) MIRROR_FORK_SAFE(dpstrf_(__VA_ARGS__))
#define dsytrf_(...) MIRROR_FORK_SAFE(dsytrf_(__VA_ARGS__))
#define dsytrs_(...) MIRROR_FORK_SAFE(dsytrs_(__VA_ARGS__))
#define dtrcon_(...) MIRROR_FORK_SAFE(dtrcon_(__VA_ARGS__))
#define dpbtrf_(...) MIRROR_FORK_SAFE(dpbtrf_(__VA_ARGS__))
#define dpbtrs_(...) MIRROR_FORK_SAFE(dpbtrs_(__VA_ARGS__))
#define dsyev_(...) MIRROR_FORK_SAFE(dsyev_(__VA_ARGS__))
#define dgeqrf_(...) MIRROR_FORK_SAFE(dgeqrf_(__VA_ARGS__))
#define dgeqp3_(...) MIRROR_FORK_SAFE(dgeqp3_(__VA_ARGS__))
#define dorgqr_(...) MIRROR_FORK_SAFE(dorgqr_(__VA_ARGS__))

/* Scalars by address. */
#define MIRROR_INT(value) (&(const int){(int)(value)})
#define MIRROR_DOUBLE(value) (&(const double){(value)})

#endif
