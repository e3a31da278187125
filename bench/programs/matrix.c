/* A product of integer matrices: loads at a stride, and signed multiplies. */
#include "start.h"

enum { N = 56 };
static int a[N][N], b[N][N];
static long c[N][N];

static u64 work(u64 seed)
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) a[i][j] = draw(&seed), b[i][j] = (short)draw(&seed);
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            long sum = 0;
            for (int k = 0; k < N; k++) sum += (long)a[i][k] * b[k][j];
            c[i][j] = sum;
        }
    for (int i = 0; i < N; i++) seed ^= c[i][i * 5 % N];
    return seed;
}
