/* Counts the ways to place nine queens: deep calls, and the counting of bits. */
#include "start.h"

__attribute__((noinline)) static u64 place(u32 all, u32 columns, u32 rising, u32 falling)
{
    if (columns == all) return 1;
    u64 found = 0;
    for (u32 open = all & ~(columns | rising | falling); open; open &= open - 1) {
        u32 bit = 1u << __builtin_ctz(open);
        found += place(all, columns | bit, (rising | bit) << 1, (falling | bit) >> 1);
        found += (u64)(__builtin_popcount(open) + __builtin_clz(open)) << 16;
    }
    return found;
}

static u64 work(u64 seed) { return seed * 7 + place(511, 0, 0, seed % 2); }
