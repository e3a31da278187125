// Runs a set of memh vectors on crrweird.v. From this folder:
//   msb0 vectors crrweird --format memh -o vectors
//   iverilog -I vectors -o testbench testbench.v crrweird.v && vvp testbench
// +vectors=FOLDER reads another folder. For a core of your own, replace the task `execute`.
`include "layout.vh"

module testbench;
  reg [135:0] stimulus[0:`MSB0_STIMULUS_RECORDS-1];
  reg [135:0] expected[0:`MSB0_EXPECTED_RECORDS-1];
  reg [ 63:0] mask    [0:`MSB0_EXPECTED_RECORDS-1];

  reg [ 63:0] state   [0:`MSB0_KEYS-1];
  reg [ 31:0] word, cr;
  reg         so;

  wire [ 4:0] rt;
  wire [63:0] result;
  wire        sets_cr0;
  wire [ 3:0] cr0;
  crrweird unit (word, cr, so, rt, result, sets_cr0, cr0);

  integer in = 0, out = 0, key, vectors = 0, failures = 0;
  reg [7:0] kind;
  reg [63:0] place, value, number;
  reg failed;
  reg [8*1024:1] folder, path;

  // Reads one vector's stimulus. State that it does not list is zero.
  task start;
    begin
      for (key = 0; key < `MSB0_KEYS; key = key + 1) state[key] = 0;
      kind = `MSB0_CODE;
      while (kind !== `MSB0_END) begin
        {kind, place, value} = stimulus[in];
        in = in + 1;
        case (kind)
          `MSB0_CODE: word = value;
          `MSB0_STATE: state[place] = value;
          `MSB0_END: number = value;
          default: $fatal(1, "record %0d is of kind %0d, which this testbench lacks", in, kind);
        endcase
      end
    end
  endtask

  task execute;
    begin
      for (key = 0; key < 8; key = key + 1) cr[4*(7-key)+:4] = state[`MSB0_KEY_CR0+key];
      so = state[`MSB0_KEY_XER][31];
      #1;
      state[`MSB0_KEY_R0+rt] = result;
      if (sets_cr0) state[`MSB0_KEY_CR0] = cr0;
      state[`MSB0_KEY_PC] = state[`MSB0_KEY_PC] + 4;
    end
  endtask

  task compare(input [63:0] actual, input [63:0] wanted, input [63:0] bits);
    if (((actual ^ wanted) & bits) !== 0) begin
      if (failures < 5)
        $display("FAIL vector %0d: key %0d is %0h, not %0h", number, place, actual, wanted);
      failed = 1;
    end
  endtask

  // Each listed key is checked and cleared. What is left must then be zero, as it was.
  task check;
    begin
      failed = 0;
      kind   = `MSB0_STATE;
      while (kind !== `MSB0_END) begin
        {kind, place, value} = expected[out];
        case (kind)
          `MSB0_STATE: begin
            compare(state[place], value, mask[out]);
            state[place] = 0;
          end
          `MSB0_TRAP: compare(`MSB0_TRAP_NONE, value, mask[out]);
          `MSB0_END: ;
          default: $fatal(1, "record %0d is of kind %0d, which this testbench lacks", out, kind);
        endcase
        out = out + 1;
      end
      for (place = 0; place < `MSB0_KEYS; place = place + 1) compare(state[place], 0, ~64'b0);
      failures = failures + failed;
    end
  endtask

  initial begin
    if (!$value$plusargs("vectors=%s", folder)) folder = "vectors";
    $sformat(path, "%0s/stimulus.memh", folder);
    $readmemh(path, stimulus);
    $sformat(path, "%0s/expected.memh", folder);
    $readmemh(path, expected);
    $sformat(path, "%0s/mask.memh", folder);
    $readmemh(path, mask);
    while (stimulus[in][135:128] !== `MSB0_LAST) begin
      start;
      execute;
      check;
      vectors = vectors + 1;
    end
    $display("%0d of %0d vectors passed", vectors - failures, vectors);
    if (failures > 0 || vectors == 0) $fatal(1, "the unit is wrong");
    $finish;
  end
endmodule
