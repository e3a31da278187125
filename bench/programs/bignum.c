/* Long multiplication of 2,048-bit numbers: wide products and chains of carries. */
#include "start.h"

enum { LIMBS = 32 };

static u64 work(u64 seed)
{
    u64 a[LIMBS], b[LIMBS], product[2 * LIMBS];
    for (int i = 0; i < LIMBS; i++) draw(&seed), a[i] = seed, draw(&seed), b[i] = seed;
    for (int round = 0; round < 100; round++) {
        for (int i = 0; i < LIMBS; i++) product[i] = 0;
        for (int i = 0; i < LIMBS; i++) {
            u64 carry = 0;
            for (int j = 0; j < LIMBS; j++) {
                u128 sum = (u128)a[i] * b[j] + product[i + j] + carry;
                product[i + j] = sum;
                carry = sum >> 64;
            }
            product[i + LIMBS] = carry;
        }
        u128 sum = 1;
        for (int i = 0; i < LIMBS; i++, sum >>= 64) a[i] = sum += (u128)product[i] + product[i + LIMBS];
    }
    return a[0] ^ a[LIMBS - 1];
}
