/* An interpreter of random bytecode: a jump table, and calls through pointers. */
#include "start.h"

enum { LENGTH = 512 };
static u8 code[LENGTH];

static u64 fold(u64 x) { return x ^ x >> 29; }
static u64 spread(u64 x) { return x * 0x9e3779b9; }
static u64 (*volatile const helpers[])(u64) = { fold, spread };

static u64 work(u64 seed)
{
    u64 stack[16] = { seed }, top = 0, sum = seed;
    for (int at = 0; at < LENGTH; at++) code[at] = draw(&seed);
    for (u32 at = 0, left = 60000; left; left--) {
        u8 op = code[at++ % LENGTH];
        switch (op % 16) {
        case 0: stack[++top % 16] = sum; break;
        case 1: sum += stack[top-- % 16]; break;
        case 2: sum -= op; break;
        case 3: sum ^= stack[top % 16] << 3; break;
        case 4: if (sum & 1) at += op >> 4; break;
        case 5: sum = ~sum; break;
        case 6: sum = sum << 9 | sum >> 55; break;
        case 7: sum = helpers[op >> 7](sum); break;
        case 8: stack[op >> 4] = left; break;
        case 9: sum += (signed char)op; break;
        case 10: sum *= 5; break;
        case 11: if ((long)sum < 0) at -= 3; sum++; break;
        case 12: sum += stack[op >> 4]; break;
        case 13: sum ^= sum >> 7; break;
        case 14: sum += at; break;
        default: top += 2;
        }
    }
    return sum;
}
