use cellkeeper_core::supervisor::Config;
use cellkeeper_sim::{Board, Source};
use cellkeeper_tests::Product;

#[test]
fn the_trickle_current_does_not_exceed_the_precharge_current() {
    for (precharge_ua, control, trickle_ua) in [(60_000, 0x00, 20_000), (80_000, 0x20, 80_000)] {
        let mut config = Config::new(4_200_000, 400_000, 500_000);
        config.precharge_current_ua = precharge_ua;
        let mut product = Product::new("bq25630", Board::default(), &config);
        product.sim().plug(Source::DCP);
        product.sim().change_board(|board| board.cell.set_ocv_uv(2_000_000));
        product.run_s(10);
        assert_eq!(product.sim().peek(0x15) & 0x20, control);
        assert_eq!(product.truth().cell_current_ua, trickle_ua);
    }
}
