/* Greatest common divisors and modular powers: division of words and doublewords. */
#include "start.h"

static u64 work(u64 seed)
{
    u64 sum = 0;
    for (int n = 0; n < 1500; n++) {
        int a = draw(&seed), b = draw(&seed) >> 1;
        u64 modulus = draw(&seed) | 1, base = seed % modulus, power = 1;
        while (b) {
            int rest = a % b;
            sum += a / b;
            a = b, b = rest;
        }
        for (u32 exponent = draw(&seed); exponent; exponent >>= 1, base = base * base % modulus)
            if (exponent & 1) power = power * base % modulus;
        sum += power + (long)seed / (a | 2);
    }
    return sum;
}
