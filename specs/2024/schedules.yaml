# REMAP's schedules. Each gives, for a shape and a step, an `index` and three flags called `ends`.
# Those say whether the schedule's outer, middle and inner loops are finishing. After its last step
# a schedule starts again.
format: 1

views:
  # The values of a shape's mode.
  MATRIX_MODE: "0"
  FFT_MODE: "1"
  TREE_MODE: "2"
  DCT_MODE: "3"
  # In the FFT and DCT modes, Y picks the schedule.
  FFT_BUTTERFLIES: "1"
  DCT_SUMS: "3"
  DCT_BUTTERFLIES: "4"
  COSINE_TABLE: "5"
  LOAD_ORDER: "6"

functions:
  shape_of(bits): |
    return {
        x: unsigned(bits[0:5]) + 1, y: unsigned(bits[6:11]) + 1, z: unsigned(bits[12:17]) + 1,
        perm: unsigned(bits[18:20]), inv4: bits[21], inv2: bits[22], inv1: bits[23],
        offset: unsigned(bits[24:27]), skip: unsigned(bits[28:29]), mode: unsigned(bits[30:31]),
    }

  scheduled(shape, int step): |
    if shape.mode = TREE_MODE then return tree_entry(shape, step)
    if shape.mode != MATRIX_MODE then return transform_entry(shape, step)
    return indexed_entry(shape, step) if shape.perm >= 6 else matrix_entry(shape, step)

  # What a loop of `count` turns counts on one of them.
  counted(int turn, int count, is_downward): return count - 1 - turn if is_downward else turn

  # A loop is finishing only if those inside it are too.
  end_flags(is_last_outer, is_last_middle, is_last_inner): |
    return (is_last_outer & is_last_middle & is_last_inner) || (is_last_middle & is_last_inner) ||
        is_last_inner

  # Matrix. x counts fastest, then y, then z. The index has them as its digits, in the order that
  # perm gives, and without the one that skip names.
  matrix_entry(shape, int step): |
    x, y, z <- step % shape.x, step / shape.x % shape.y, step / (shape.x * shape.y) % shape.z
    digits <- in_order(
        shape.perm, {value: counted(x, shape.x, shape.inv1), base: shape.x},
        {value: counted(y, shape.y, shape.inv2), base: shape.y},
        {value: counted(z, shape.z, shape.inv4), base: shape.z}
    )
    index <- 0
    do place = 2 downto 0
        if shape.skip != place + 1 then index <- index * digits[place].base + digits[place].value
    ends <- end_flags(z = shape.z - 1, y = shape.y - 1, x = shape.x - 1)
    return {index: index + shape.offset, ends: ends}

  # The least significant comes first.
  in_order(int perm, x, y, z): |
    switch (perm)
        case (0): return [x, y, z]
        case (1): return [x, z, y]
        case (2): return [y, x, z]
        case (3): return [y, z, x]
        case (4): return [z, x, y]
    return [z, y, x]

  # Indexed. A matrix of two dimensions picks an element from a vector of indices. Z's bits say where
  # that vector starts, skip gives its width, and inv4 drops the first digit.
  indexed_entry(shape, int step): |
    plane <- shape
    plane.z, plane.offset <- 1, 0
    plane.perm <- 0 if shape.perm = 6 else 2
    plane.skip <- 1 if shape.inv4 else 0
    entry <- matrix_entry(plane, step)
    width <- 64 >> shape.skip
    number, first <- lane_of(
        2 * (shape.z - 1), step if shape.x * shape.y = 1 else entry.index, width
    )
    return {index: unsigned(GPR[number][first:first+width-1]) + shape.offset, ends: entry.ends}

  # FFT and DCT, of X points. Each schedule gives several items, and skip picks one. Z is a stride.
  transform_entry(shape, int step): |
    if (shape.x & (shape.x - 1)) != 0 then illegal("a transform's size must be a power of two")
    if shape.y = LOAD_ORDER then return load_order_entry(shape, step % shape.x)
    entry <- transform_items(shape, step)
    if shape.skip >= len(entry.items) or (shape.y = COSINE_TABLE and shape.skip = 1) then
        illegal("the shape's schedule has no such item")
    return {index: entry.items[shape.skip] * shape.z + shape.offset, ends: entry.ends}

  transform_items(shape, int step): |
    if shape.x < (4 if shape.y = DCT_SUMS else 2) then illegal("the shape's schedule has no steps")
    if shape.y = FFT_BUTTERFLIES then return fft_items(shape, step)
    if shape.y = DCT_BUTTERFLIES and (shape.perm = 1 or shape.perm = 3) then
        return dct_items(shape, step)
    if shape.y = DCT_SUMS and (shape.perm = 3 or shape.perm = 4) then
        return dct_sum_items(shape, step)
    if shape.y = COSINE_TABLE then return cosine_items(shape, step)
    illegal("the shape names a reserved schedule")

  # Stage by stage the points fall into blocks of 2, 4, and so on. `half` is half of that size.
  half_in_stage(shape, int stage): return 1 << counted(stage, log2(shape.x), shape.inv1)

  # Every stage has X/2 butterflies: for each `block`, one for each `column` of its lower half.
  butterfly_at(shape, int step): |
    stage <- step / (shape.x / 2) % log2(shape.x)
    half <- half_in_stage(shape, stage)
    blocks <- shape.x / (2 * half)
    block, column <- step / half % blocks, step % half
    return {
        stage: stage, half: half, block: 2 * half * counted(block, blocks, shape.inv2),
        column: counted(column, half, shape.inv4),
        ends: end_flags(stage = log2(shape.x) - 1, block = blocks - 1, column = half - 1),
    }

  # The two points, and their twiddle factor among X/2.
  fft_items(shape, int step): |
    at <- butterfly_at(shape, step)
    lower <- at.block + at.column
    return {items: [lower, lower + at.half, at.column * shape.x / (2 * at.half)], ends: at.ends}

  # The two points, and their coefficient in a table that has those of each stage in turn.
  # The forward transform, perm 1, pairs a block's points from its two ends inwards.
  dct_items(shape, int step): |
    at <- butterfly_at(shape, step)
    partner <- 2 * at.half - 1 - at.column if shape.perm = 1 else at.half + at.column
    lower <- dct_point(shape, at.stage, at.block + at.column)
    upper <- dct_point(shape, at.stage, at.block + partner)
    return {items: [lower, upper, columns_before(shape, at.stage) + at.column], ends: at.ends}

  columns_before(shape, int stage): |
    return shape.x - (shape.x >> stage) if shape.inv1 else (1 << stage) - 1

  # Each stage would reverse the upper half of every block. Nothing is moved, so a position is traced
  # back through the finished stages to where its point was loaded.
  dct_point(shape, int stage, int position): |
    do earlier = 5 downto 0
        if earlier >= stage then continue
        half <- half_in_stage(shape, earlier)
        if (position & half) != 0 then position <- position ^ (half - 1)
    return bits_reversed(to_gray(position), shape.x) if shape.perm = 1 else from_gray(position)

  # The additions that finish a DCT, or begin its inverse. With blocks of X/2 down to 2, each point in
  # the upper half of a block is paired with the same point of the next block.
  dct_sum_items(shape, int step): |
    stages <- log2(shape.x) - 1
    rest <- step % (stages * shape.x / 2 - (shape.x / 2 - 1))
    do stage = 0 to 4
        half <- shape.x >> (2 + counted(stage, stages, shape.inv1))
        pairs <- shape.x / (2 * half) - 1
        if rest < half * pairs then leave
        rest <- rest - half * pairs
    column, pair <- rest / pairs, rest % pairs
    first <- half + column + 2 * half * counted(pair, pairs, shape.inv4)
    return {
        items: [dct_sum_point(shape, first), dct_sum_point(shape, first + 2 * half)],
        ends: end_flags(stage = stages - 1, column = half - 1, pair = pairs - 1),
    }

  dct_sum_point(shape, int position): |
    return from_gray(bits_reversed(position, shape.x)) if shape.perm = 3 else position

  # For each coefficient of the DCT: its place in the table, nothing, its column, and its block's size.
  cosine_items(shape, int step): |
    place <- step % (shape.x - 1)
    stage <- log2(shape.x) - 1 - log2(shape.x - 1 - place) if shape.inv1 else log2(place + 1)
    half <- half_in_stage(shape, stage)
    column <- place - columns_before(shape, stage)
    ends <- end_flags(0b1, stage = log2(shape.x) - 1, column = half - 1)
    return {items: [step, 0, column, 2 * half], ends: ends}

  # The order in which to load points, so that a transform can work in place. It takes no offset.
  load_order_entry(shape, int step): |
    if shape.mode = FFT_MODE then point <- bits_reversed(step, shape.x)
    else if shape.perm = 1 then point <- bits_reversed(to_gray(step), shape.x)
    else point <- from_gray(bits_reversed(step, shape.x))
    return {index: point * shape.z, ends: end_flags(0b1, 0b1, step = shape.x - 1)}

  # These three work on positions below 64.
  bits_reversed(int position, int count): |
    p <- EXTZ(position, 6)
    return unsigned(p[5] || p[4] || p[3] || p[2] || p[1] || p[0]) >> (6 - log2(count))

  to_gray(int position): return position ^ (position >> 1)

  from_gray(int code): |
    for places in [1, 2, 4]:
        code <- code ^ (code >> places)
    return code

  # Parallel reduction and prefix sum, of X elements. Each node of the tree joins the element `left`
  # with the one `distance` after it, and the low bit of skip picks between them.
  tree_entry(shape, int step): |
    node <- tree_node(shape, step)
    leaf <- node.left + node.distance * (shape.skip % 2)
    return {index: counted(leaf, shape.x, shape.inv1) + shape.offset, ends: node.ends}

  is_reduction(shape): return shape.mode = TREE_MODE and shape.skip < 2

  # The nodes come in rounds, each for one power of two as the distance. Twelve are enough for a
  # prefix sum of 64, and a round with too great a distance has no nodes.
  tree_node(shape, int step): |
    if shape.x < 2 then illegal("the shape's schedule has no steps")
    total <- tree_size(shape)
    rest <- step % total
    do number = 0 to 11
        round <- tree_round(shape, number)
        if rest < round.nodes then leave
        rest <- rest - round.nodes
    # A prefix sum works from the high end.
    left <- round.first + 2 * round.distance * counted(rest, round.nodes, not is_reduction(shape))
    ends <- end_flags(0b1, step % total = total - 1, rest = round.nodes - 1)
    return {left: left, distance: round.distance, ends: ends}

  tree_size(shape): |
    if is_reduction(shape) then return shape.x - 1
    total <- 0
    do number = 0 to 11
        total <- total + tree_round(shape, number).nodes
    return total

  # A reduction has six rounds. A prefix sum sweeps up the tree in six, and back down in six more.
  tree_round(shape, int number): |
    is_falling <- shape.inv2 if is_reduction(shape) else number >= 6
    distance <- 1 << counted(number % 6, 6, is_falling)
    first <- 0 if is_reduction(shape) else 2 * distance - 1 if is_falling else distance - 1
    nodes <- max(shape.x - first + distance - 1, 0) / (2 * distance)
    return {distance: distance, first: first, nodes: nodes}
