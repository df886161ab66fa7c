// SDIO is driven only in the data phase of a read, and CE high returns the bus logic to a known
// state.
`include "spi_observer.vh"

reg deselected = 0;
always @(posedge clk) deselected <= !selected;

always @* begin
    if (sdio_oe) drives_in_turn: assert (!ce_n && selected && ours && reading);
    if (deselected) ce_restarts: assert (bus_state == 0 && bus_count == 0 && !bus_driving);
end

assign goal = sdio_oe && gave_byte;
