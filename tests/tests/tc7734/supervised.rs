use cellkeeper_sim::{Board, CellFault, Source, Timeout};
use cellkeeper_tests::{usual_config, Product};

#[test]
fn the_chip_gives_up_on_a_shorted_cell_after_the_polls_stop() {
    let mut product = Product::new("tc7734", Board::default(), &usual_config("tc7734"));
    product.sim().plug(Source::DCP);
    product.sim().change_board(|board| {
        board.cell.set_ocv_uv(1_500_000);
        board.cell.fault = Some(CellFault::DoesNotRise);
    });
    product.run_s(10);
    product.sim().advance_ms(61 * 60_000);
    assert_eq!(product.truth().timeout, Some(Timeout::Precharge));
    assert_eq!(product.sim().peek(0x0C) & 0x01, 0x01);
}
