// crrweird and crrweird. as combinational logic: test a CR field, and put 0 or 1 in a register.
// Define BUG to see a failure.
module crrweird (
    input  [0:31] word,   // numbered as in the ISA, with bit 0 the most significant
    input  [31:0] cr,     // CR0 is the top four bits
    input         so,     // XER.SO
    output [ 4:0] rt,
    output [63:0] result,
    output        sets_cr0,
    output [ 3:0] cr0
);
  wire       m = word[11];
  wire [3:0] fmsk = word[12:15];
  wire [2:0] bfa = word[16:18];
  wire [3:0] fmap = word[22:25];

  wire [3:0] field = cr[4*(7-bfa)+:4];
  wire [3:0] matching = fmsk & ~(fmap ^ field);

`ifdef BUG
  // Wrong when fmsk is 0, where "all the selected bits match" must be true.
  wire passes = m ? |matching : |matching && matching == fmsk;
`else
  wire passes = m ? |matching : matching == fmsk;
`endif

  assign rt = word[6:10];
  assign result = {63'b0, passes};
  assign sets_cr0 = word[31];
  assign cr0 = {1'b0, passes, ~passes, so};
endmodule
