// Checks the core against msb0 at every instruction, and writes the same lines to a log.
//
//   $ verilator --binary --top-module testbench testbench.sv core.sv msb0_dpi.cpp
//   $ msb0 asm --board microwatt --address 0 fibonacci.s -o image.hex
//   $ obj_dir/Vtestbench +image=image.hex +log=core.log +bug \
//       '+model=msb0 cosim --board microwatt fibonacci.s'
module testbench;
  import "DPI-C" function void msb0_start(input string command);
  import "DPI-C" function string msb0_ask(input string request);

  logic clock = 0, has_bug;
  logic [63:0] pc, result, next_ctr, address, stored;
  logic [31:0] word;
  logic [4:0] target;
  logic [3:0] bytes_stored;
  logic writes_gpr, writes_ctr, halts;
  int log, steps = 0;

  core core (.*);

  always #1 clock = ~clock;

  initial begin
    string model, path;
    has_bug = $test$plusargs("bug") != 0;
    if (!$value$plusargs("model=%s", model)) $fatal(1, "give +model=COMMAND");
    if ($value$plusargs("log=%s", path)) log = $fopen(path, "w");
    msb0_start(model);
  end

  // The instruction that is about to retire, as a line of `msb0 run --trace-format jsonl`.
  function automatic string retired();
    string writes = "", bytes = "", trap = "";
    for (int n = 0; n < bytes_stored; n++) bytes = {bytes, $sformatf("%02x", stored[8*n+:8])};
    if (writes_gpr) writes = $sformatf("\"r%0d\":\"0x%0x\"", target, result);
    if (writes_ctr) writes = $sformatf("\"ctr\":\"0x%0x\"", next_ctr);
    if (bytes_stored != 0) writes = $sformatf("\"mem\":{\"0x%0x\":\"%s\"}", address, bytes);
    if (halts) trap = ",\"trap\":\"halt\"";
    return $sformatf("{\"pc\":\"0x%0x\",\"code\":[\"%08x\"],\"writes\":{%s}%s}", pc, word, writes, trap);
  endfunction

  function automatic bit contains(string text, string part);
    for (int at = 0; at + part.len() <= text.len(); at++)
      if (text.substr(at, at + part.len() - 1) == part) return 1;
    return 0;
  endfunction

  always @(posedge clock) begin
    string line, reply;
    bit agrees;
    line   = retired();
    reply  = msb0_ask({"{\"check\":", line, "}"});
    agrees = contains(reply, "\"mismatches\":[]");
    steps++;
    if (log != 0) $fdisplay(log, "%s", line);
    if (!agrees) $display("FAIL step %0d: %s", steps, reply);
    else if (halts) $display("PASS %0d steps", steps);
    if (!agrees || halts) begin
      if (log != 0) $fclose(log);
      $finish;
    end
  end
endmodule
