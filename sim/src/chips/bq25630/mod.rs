//! Texas Instruments BQ25630.

mod adc;
mod batfet;
mod boost;
mod charge;
mod events;
mod ico;
mod input;
mod jeita;
mod protection;
mod registers;
mod type_c;

use crate::emulator::{Emulator, Hardware, Model, Timer};
use crate::engine::Settings;
use crate::table::{Field, Register, Resets};
use batfet::Power;
use events::{pulse_unless_masked, report_rise};
use registers::*;

/// The bits of [`Board::shorted_outputs`](crate::Board::shorted_outputs).
const BOOST_SHORTED: u16 = 1;
const SYSTEM_SHORTED: u16 = 1 << 1;
const CC_SHORTED_TO_VBUS: u16 = 1 << 2;

/// The datasheet is silent. This is the longest that its siblings need between two starts while their clock is slow.
const SLOW_START_GAP_US: u32 = 128;

/// The fields that hold the nearest valid code when given one out of range.
const CLAMPED: &[Field] = &[ICHG, VREG, IINDPM, VINDPM, IOTG, VOTG, VSYSMIN, IPRECHG, ITERM, API_ILIM];

#[derive(Clone, Default)]
pub(crate) struct Bq25630 {
    batfet: batfet::Batfet,
    watchdog: Timer,
    type_c: type_c::TypeC,
    input: input::Input,
    ico: ico::Ico,
    jeita: jeita::Jeita,
    boost: boost::Boost,
    protection: protection::Protection,
    adc: adc::Adc,
}

impl Model for Bq25630 {
    const NAME: &'static str = "bq25630";
    const ADDRESS: u8 = 0x6B;
    const REGISTERS: &'static [Register] = REGISTERS;
}

impl Bq25630 {
    /// The chip starts in default mode, which it reports as an expired watchdog.
    fn power_on(&mut self, hw: &mut Hardware) {
        *self = Self { batfet: batfet::Batfet::running(hw), ..Self::default() };
        hw.regs.power_on();
        hw.engine.restart();
        report_rise(hw, WD_STAT, true, WD_FLAG);
    }

    fn feed_watchdog(&mut self, hw: &mut Hardware) {
        hw.regs.set(WD_STAT, false);
        match hw.regs.select(WATCHDOG, &[0, 40_000, 80_000, 160_000]) {
            0 => self.watchdog.stop(),
            period_ms => hw.start(&mut self.watchdog, period_ms),
        }
    }

    fn enter_default_mode(&mut self, hw: &mut Hardware) {
        self.watchdog.stop();
        let halved = (hw.regs.get(ICHG) / 2).max(ICHG.min_code.into());
        hw.regs.reset(Resets::WATCHDOG);
        hw.regs.set(ICHG, halved);
        report_rise(hw, WD_STAT, true, WD_FLAG);
        if hw.regs.is_set(WD_MODE) {
            self.batfet.begin_system_reset(hw);
        }
    }
}

impl Emulator for Bq25630 {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        if hw.expired(&mut self.watchdog) {
            self.enter_default_mode(hw);
        }
        let cell_uv = hw.cell_uv();
        if self.batfet.bus_is_on() {
            self.type_c.update(hw);
        }
        self.input.sense(hw, cell_uv);
        match self.batfet.update(hw, self.input.is_present(), cell_uv) {
            Power::Running => {}
            Power::Starting => {
                self.power_on(hw);
                self.type_c.update(hw);
                self.input.sense(hw, cell_uv);
            }
            Power::Off => {
                self.watchdog.stop();
                hw.regs.power_on();
                hw.run_charger(&Settings { battery_isolated: true, ..Settings::default() }, dt_ms);
                return;
            }
        }
        if self.input.detect(hw) {
            self.ico.source_detected(&self.input);
        }
        let input_on = self.input.is_ready() && !hw.regs.is_set(EN_HIZ) && !self.batfet.is_resetting();
        self.protection.update(hw, input_on, cell_uv);
        let input_on = input_on && !hw.regs.is_set(TSHUT_STAT);
        let battery_isolated = self.batfet.is_open(hw) || self.protection.opens_batfet(hw);
        self.jeita.update(hw, input_on, self.input.is_present());
        let boost_on = self.boost.update(hw, cell_uv, self.input.is_present() || battery_isolated);

        let settings = Settings {
            input_on,
            battery_isolated,
            input_limit_ua: self.ico.update(hw, self.input.is_ready(), input_on),
            requested_input_uv: self.input.requested_uv(hw),
            boost_uv: if boost_on { hw.regs.get(VOTG) * 20_000 } else { 0 },
            boost_limit_ua: hw.regs.get(IOTG) * 10_000,
            ..charge::settings(hw, cell_uv)
        };
        let flow = hw.run_charger(&settings, dt_ms);

        charge::report(hw, &settings, &flow);
        self.input.report(hw, &flow, self.type_c.is_source(), boost_on);
        self.protection.report(hw, &flow);
        let vbus_uv = if self.input.is_present() || boost_on { flow.input_uv } else { 0 };
        self.adc.update(hw, vbus_uv);
    }

    fn bus_address(&self, _hw: &Hardware, default: u8) -> Option<u8> {
        self.batfet.bus_is_on().then_some(default)
    }

    fn start_gap_us(&self, hw: &Hardware) -> u32 {
        let is_slow = hw.regs.is_set(EN_HIZ) || !(self.input.is_present() || hw.regs.is_set(EN_ADC));
        if is_slow {
            SLOW_START_GAP_US
        } else {
            0
        }
    }

    fn standby_na(&self, hw: &Hardware) -> u32 {
        match self.batfet.isolated_na() {
            _ if hw.regs.is_set(EN_ADC) => 260_000,
            Some(isolated_na) => isolated_na,
            None if hw.regs.is_set(DIS_CC) => 1_500,
            None => hw.regs.select(CC_MODE, &[2_100, 25_000]),
        }
    }

    fn written(&mut self, hw: &mut Hardware, address: u8, old: u16, _value: u16) {
        for field in CLAMPED.iter().filter(|field| field.address == address) {
            hw.regs.set(*field, hw.regs.get(*field).max(field.min_code.into()).min(field.max_code.into()));
        }
        let new = hw.regs.peek(address);
        let changed = |field: Field| field.address == address && field.code_in(old) != field.code_in(new);
        let reset = hw.regs.take(REG_RST);
        if reset {
            hw.regs.reset(Resets::SOFT);
            hw.engine.restart_timers();
        }
        if hw.regs.take(WD_RST) || hw.regs.is_set(WD_STAT) || changed(WATCHDOG) || reset {
            self.feed_watchdog(hw);
        }
        if changed(BATFET_CTRL) || changed(SYS_RESET) {
            self.batfet.requested(hw, self.input.is_present());
        }
        if changed(FORCE_CC_DET) && hw.regs.is_set(FORCE_CC_DET) {
            self.type_c.detach(hw);
            self.input.restart_detection(hw);
        } else if changed(FORCE_DPDM_DET) && hw.regs.is_set(FORCE_DPDM_DET) {
            self.input.restart_detection(hw);
        }
        if changed(IINDPM) || changed(EN_ICO) {
            self.ico.search_again();
        }
        if changed(Q4_FULLON) {
            self.adc.clear(hw);
        } else if changed(ADC_RATE) {
            self.adc.stop();
        }
    }

    fn flag_raised(&mut self, hw: &mut Hardware, flag: Field) {
        pulse_unless_masked(hw, flag);
    }

    fn expire_watchdog(&mut self, hw: &mut Hardware) -> bool {
        let running = self.watchdog.is_running();
        if running {
            self.enter_default_mode(hw);
        }
        running
    }
}
