/* The sieve of Eratosthenes: short loops that store bytes across many pages. */
#include "start.h"

enum { LIMIT = 200000 };
static u8 composite[LIMIT];

static u64 work(u64 seed)
{
    for (u64 n = 0; n < LIMIT; n++) composite[n] = 0;
    for (u64 n = 2; n < LIMIT; n++) {
        if (composite[n]) continue;
        seed = seed * 3 + n;
        for (u64 multiple = n * n; multiple < LIMIT; multiple += n) composite[multiple] = 1;
    }
    return seed;
}
