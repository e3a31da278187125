# REMAP. Each operand belongs to one of five slots. If its slot is enabled, the operand goes through
# its elements in the order that the slot's shape gives.
format: 1

views:
  MI0: "0"
  MI1: "1"
  MI2: "2"
  MO0: "3"
  MO1: "4"
  NO_SLOT: "5"

traits:
  # Their RS is the third input, as a store's is.
  shifts:
    - rlwinm
    - rlwnm
    - rlwimi
    - rldicl
    - rldicr
    - rldic
    - rldimi
    - rldcl
    - rldcr
    - slw
    - sld
    - srw
    - srd
    - sraw
    - srad
    - srawi
    - sradi
    - extswsli

functions:
  # The inputs are numbered as in upstream's decoder tables. A CR operand has no slot.
  remap_slot(operand): |
    if operand.file = "CRF" then return NO_SLOT
    if operand.is_result then return MO1 if operand.implicit or is_address(operand) else MO0
    name <- operand.name
    if has_trait("multiplies-target") then
        return MI0 if name = "FRT" else MI1 if name = "FRB" else MI2
    if has_trait("rounds-and-shifts") then
        return MI0 if name = "RA" else MI2 if name = "RB" else MO0
    if name = "RS" or name = "FRS" then return MI2 if is_store() or has_trait("shifts") else MI0
    if name = "RA" or name = "FRA" then return MI0
    return MI1 if name = "RB" or name = "FRB" else MI2

  is_remap_active(): return SVSTATE.persists or (REMAP_ADDR != 0 and REMAP_ADDR = CIA)
  finish_remap(): if REMAP_ADDR != 0 then REMAP_ADDR <- 0

  is_remapped(operand): |
    slot <- remap_slot(operand)
    return slot != NO_SLOT and SVSTATE[46-slot] and is_remap_active()

  shape_in(int slot): return shape_of(SVSHAPE(SVSTATE[32+2*slot:33+2*slot]))

  remapped_step(operand, int step): |
    shape <- shape_in(remap_slot(operand))
    code <- SVRMmode.MASK if operand.is_result else SVRMmode.MASK_SRC
    if is_masking(code) and is_reduction(shape) then return live_index(shape, step, code)
    return scheduled(shape, step).index

  # A masked reduction is the tree of 2022, over the enabled elements alone. A subtree's value lies
  # in its first enabled element, and a node runs only if both of its subtrees have one.
  masked_tree_slot(): |
    for operand in sources:
        if operand.isvec and is_remapped(operand) and is_reduction(shape_in(remap_slot(operand))) then
            return remap_slot(operand)
    return NO_SLOT

  live_nodes(shape, code): |
    if VL > 64 then illegal("a mask has no bits for elements past 63")
    elements <- mask_over(code, shape.x)
    nodes <- [0] * 64
    for step in range(VL):
        node <- tree_node(shape, step)
        nodes[63-step] <- is_live(shape, elements, node.left, node.distance) and
            is_live(shape, elements, node.left + node.distance, node.distance)
    return nodes

  is_live(shape, elements, int first, int size): |
    return first_enabled(shape, elements, first, size) < first + size

  # Where a subtree's value lies. If nowhere, this gives the leaf after its last.
  first_enabled(shape, elements, int first, int size): |
    for leaf in range(first, min(first + size, shape.x)):
        if elements[63 - counted(leaf, shape.x, shape.inv1)] then return leaf
    return first + size

  live_index(shape, int step, code): |
    node <- tree_node(shape, step)
    first <- node.left + node.distance * (shape.skip % 2)
    leaf <- first_enabled(shape, mask_over(code, shape.x), first, node.distance)
    # A node that is zeroed in place of being skipped keeps its own leaf.
    return counted(leaf if leaf < first + node.distance else first, shape.x, shape.inv1) +
        shape.offset
