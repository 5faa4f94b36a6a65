/* The one place that knows about OpenMP. */
#ifndef MT_BASE_THREADS_H
#define MT_BASE_THREADS_H

#include "base/context.h"

/* Marks a loop whose iterations are independent. Never put it on a sum of
 * floating-point numbers: their order must stay fixed. */
#ifdef _OPENMP
#define MT_SIMD _Pragma("omp simd")
#define MT_HAS_THREADS 1
#else
#define MT_SIMD
#define MT_HAS_THREADS 0
#endif

/* Learns whether this process is a forked child, and remembers it so that its
 * own children can be told from it. */
void mt_threads_init(void);

/* How many of the wanted threads may run: one in a child known to be forked or
 * without OpenMP, and never more than the processors or OMP_THREAD_LIMIT. */
int mt_threads_allowed(int wanted);

typedef mt_status (*mt_task)(mt_context *ctx, void *data, ptrdiff_t index);

/* Runs task(0) .. task(count - 1), handed out in that order, each with its
 * thread's context, whose scratch is rewound afterwards. Returns the status
 * and fault of the lowest task that failed. Inside a task it runs serially. */
mt_status mt_parallel_for(mt_context *ctx, ptrdiff_t count, mt_task task,
                          void *data);

/* The same, but serial unless `work` inner-loop steps repay a team. */
mt_status mt_parallel_if_large(mt_context *ctx, double work, ptrdiff_t count,
                               mt_task task, void *data);

#endif
