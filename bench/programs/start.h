/* A freestanding ppc64le program: `work` gives a checksum, which is printed in hexadecimal.
 * It is called SCALE times, each time with the checksum before as its seed. */
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long u64;
typedef unsigned __int128 u128;

static u64 work(u64 seed);

/* A linear congruential generator, whose high bits are the good ones. */
static inline u32 draw(u64 *seed)
{
    *seed = *seed * 6364136223846793005UL + 1442695040888963407UL;
    return *seed >> 32;
}

/* The compiler may call these whatever the source says. */
__attribute__((optimize("no-tree-loop-distribute-patterns")))
void *memset(void *to, int byte, u64 size)
{
    for (u8 *at = to; size--;) *at++ = byte;
    return to;
}

__attribute__((optimize("no-tree-loop-distribute-patterns")))
void *memcpy(void *to, const void *from, u64 size)
{
    for (u64 at = 0; at < size; at++) ((u8 *)to)[at] = ((const u8 *)from)[at];
    return to;
}

static inline void call_linux(long number, long first, const void *second, long third)
{
    __asm__ volatile("mr 0,%0; mr 3,%1; mr 4,%2; mr 5,%3; sc"
                     :
                     : "r"(number), "r"(first), "r"(second), "r"(third)
                     : "r0", "r3", "r4", "r5", "r6", "r7", "r8", "r9", "r10", "r11", "r12", "cr0",
                       "ctr", "xer", "memory");
}

void _start(void)
{
    u64 sum = 1;
    char line[17];
    for (long pass = 0; pass < SCALE; pass++) sum = work(sum) + pass;
    for (int at = 15; at >= 0; at--, sum >>= 4) line[at] = sum % 16 + (sum % 16 < 10 ? '0' : 'a' - 10);
    line[16] = '\n';
    call_linux(4, 1, line, sizeof line);
    call_linux(1, 0, 0, 0);
}
