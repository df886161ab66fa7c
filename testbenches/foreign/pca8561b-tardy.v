// Written by a language model from the data sheets. style.vh explains the bits of STYLE.
`define CHIP pca8561b
`define SPI
`define STYLE 'hFFFF7F
`include "register.v"
