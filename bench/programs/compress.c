/* Finds repeats in text, as LZ77 does: byte compares and a table of halfwords. */
#include "start.h"

enum { SIZE = 30000, BUCKETS = 4096 };
static u8 text[SIZE + 64];
static u16 latest[BUCKETS];

static u64 work(u64 seed)
{
    u64 sum = 0;
    for (int at = 0; at < SIZE; at++) text[at] = "eeetta o"[draw(&seed) % 8];
    for (int at = 0; at < BUCKETS; at++) latest[at] = 0;
    for (int at = 1; at < SIZE;) {
        u32 bucket = (text[at] * 961 + text[at + 1] * 31 + text[at + 2] ^ text[at + 3] << 5) % BUCKETS;
        int from = latest[bucket], length = 0;
        latest[bucket] = at;
        while (length < 32 && text[from + length] == text[at + length]) length++;
        sum = sum * 33 + (length >= 3 ? (at - from) << 5 | length : text[at]);
        at += length >= 3 ? length : 1;
    }
    return sum;
}
