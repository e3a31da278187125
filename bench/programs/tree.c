/* A binary search tree: pointers to chase, branches that cannot be foreseen, and recursion. */
#include "start.h"

enum { NODES = 6000 };
static struct node { struct node *left, *right; u32 key; } pool[NODES];

static u64 weigh(const struct node *node, u64 depth)
{
    return node ? weigh(node->left, depth + 1) * 3 + node->key * depth ^ weigh(node->right, depth + 1) : 0;
}

static u64 work(u64 seed)
{
    struct node *root = 0;
    for (int n = 0; n < NODES; n++) {
        struct node **place = &root;
        u32 key = draw(&seed);
        while (*place) place = key < (*place)->key ? &(*place)->left : &(*place)->right;
        pool[n] = (struct node){ 0, 0, key };
        *place = &pool[n];
    }
    return weigh(root, 1);
}
