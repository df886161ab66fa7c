// Written by a language model from the data sheets. style.vh explains the bits of STYLE.
`define CHIP pce85176
`define STYLE 'h1FFFF7F
`include "command.v"
