// A small core that finishes an instruction in every cycle: addi, addis, ori, add, subf, xor, mtctr,
// bdnz, lbz, ld, stb, std and attn. With `has_bug`, add loses the carry between its two words.
module core (
    input  logic        clock,
    input  logic        has_bug,
    // What the instruction at `pc` does at the next rising edge.
    output logic [63:0] pc,
    output logic [31:0] word,
    output logic        writes_gpr,
    output logic [ 4:0] target,
    output logic [63:0] result,
    output logic        writes_ctr,
    output logic [63:0] next_ctr,
    output logic [ 3:0] bytes_stored,
    output logic [63:0] address,
    output logic [63:0] stored,
    output logic        halts
);
  logic [31:0] code[1024];
  logic [ 7:0] data[4096];
  logic [63:0] gpr[32];
  logic [63:0] ctr, next_pc, base, a, b, immediate, loaded;

  initial begin
    string image;
    if ($value$plusargs("image=%s", image)) $readmemh(image, code);
    {pc, ctr} = 0;
    foreach (gpr[n]) gpr[n] = 0;
    foreach (data[n]) data[n] = 0;
  end

  always_comb begin
    word = code[pc[11:2]];
    {stored, a, b} = {gpr[word[25:21]], gpr[word[20:16]], gpr[word[15:11]]};
    base = word[20:16] == 0 ? 0 : a;
    immediate = 64'(signed'(word[15:0]));
    address = base + immediate;
    for (int n = 0; n < 8; n++) loaded[8*n+:8] = data[address[11:0]+12'(n)];

    {writes_gpr, writes_ctr, bytes_stored, halts, result} = 0;
    {target, next_ctr, next_pc} = {word[25:21], ctr, pc + 64'd4};
    case (word[31:26])
      14: {writes_gpr, result} = {1'b1, address};
      15: {writes_gpr, result} = {1'b1, base + (immediate << 16)};
      24: {writes_gpr, target, result} = {1'b1, word[20:16], stored | 64'(word[15:0])};
      34: {writes_gpr, result} = {1'b1, 64'(loaded[7:0])};
      58: {writes_gpr, result} = {1'b1, loaded};
      38: bytes_stored = 1;
      62: bytes_stored = 8;
      16: begin
        {writes_ctr, next_ctr} = {1'b1, ctr - 64'd1};
        if (next_ctr != 0) next_pc = pc + immediate;
      end
      31:
      case (word[10:1])
        266: {writes_gpr, result} = {1'b1, has_bug ? {a[63:32] + b[63:32], a[31:0] + b[31:0]} : a + b};
        40: {writes_gpr, result} = {1'b1, b - a};
        316: {writes_gpr, target, result} = {1'b1, word[20:16], stored ^ b};
        467: {writes_ctr, next_ctr} = {1'b1, stored};
        default: halts = 1;
      endcase
      default: halts = 1;
    endcase
  end

  always @(posedge clock) begin
    if (writes_gpr) gpr[target] <= result;
    for (int n = 0; n < 8; n++)
      if (n < bytes_stored) data[address[11:0]+12'(n)] <= stored[8*n+:8];
    {pc, ctr} <= {next_pc, next_ctr};
  end
endmodule
