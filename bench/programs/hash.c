/* Rounds shaped like SHA-256's, with drawn constants: 32-bit rotates and sums in one long block. */
#include "start.h"

static inline u32 turn(u32 x, int n) { return x >> n | x << (32 - n); }

static u64 work(u64 seed)
{
    u32 keys[64], w[64], h[8];
    for (int i = 0; i < 64; i++) keys[i] = draw(&seed);
    for (int i = 0; i < 8; i++) h[i] = draw(&seed);
    for (int block = 0; block < 300; block++) {
        for (int i = 0; i < 16; i++) w[i] = h[i % 8] + block * i;
        for (int i = 16; i < 64; i++) {
            u32 x = w[i - 15], y = w[i - 2];
            w[i] = w[i - 16] + w[i - 7] + (turn(x, 7) ^ turn(x, 18) ^ x >> 3) +
                   (turn(y, 17) ^ turn(y, 19) ^ y >> 10);
        }
        u32 a = h[0], b = h[1], c = h[2], d = h[3], e = h[4], f = h[5], g = h[6], k = h[7];
        for (int i = 0; i < 64; i++) {
            u32 s = k + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + (g ^ (e & (f ^ g))) + keys[i] + w[i];
            u32 t = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) | (c & (a | b)));
            k = g, g = f, f = e, e = d + s, d = c, c = b, b = a, a = s + t;
        }
        h[0] += a, h[1] += b, h[2] += c, h[3] += d, h[4] += e, h[5] += f, h[6] += g, h[7] += k;
    }
    return (u64)h[0] << 32 | h[7];
}
