// Codes that the AUX master shares with those who make requests of it.
`ifndef EDP_AUX_PKG_SVH
`define EDP_AUX_PKG_SVH

package edp_aux_pkg;

  // How a request ended, after any repeats
  typedef enum logic [2:0] {Ack, Nack, Deferred, I2cNack, Timeout} result_e;

  typedef enum logic [3:0] {
    I2cRead     = 4'h1,
    I2cWriteMot = 4'h4,
    I2cReadMot  = 4'h5,
    NativeWrite = 4'h8,
    NativeRead  = 4'h9
  } command_e;

endpackage

`endif
