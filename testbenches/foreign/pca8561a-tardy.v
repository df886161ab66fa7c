// Written by a language model from the data sheets. style.vh explains the bits of STYLE.
`define CHIP pca8561a
`define STYLE 'hEFFF7F
`include "register.v"
