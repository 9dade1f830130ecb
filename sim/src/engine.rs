//! The charge cycle and the flow of power, which all chips share. Each chip supplies its [`Settings`].

use crate::float::Bounded;
use crate::Board;

const EFFICIENCY: f32 = 0.92;
/// How far the voltage must fall below a threshold before the cycle steps back.
const HYSTERESIS_UV: i32 = 100_000;

/// Where the charge cycle is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// No usable input, or charging is disabled.
    #[default]
    Off = 0,
    /// The smallest current, into a nearly dead cell.
    Trickle = 1,
    /// The precharge current.
    Precharge = 2,
    /// Constant current.
    Fast = 3,
    /// Constant voltage.
    Taper = 4,
    /// Constant voltage, for a set time past the termination current.
    TopOff = 5,
    /// Terminated, and waiting for the recharge threshold.
    Done = 6,
    /// Held by temperature or by a fault that clears itself.
    Suspended = 7,
    /// Stopped by a safety timer.
    TimedOut = 8,
}

impl Phase {
    /// Whether the chip is trying to put current into the cell.
    pub const fn is_charging(self) -> bool {
        matches!(self, Self::Trickle | Self::Precharge | Self::Fast | Self::Taper | Self::TopOff)
    }
}

/// A safety timer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timeout {
    /// The one over trickle and precharge.
    Precharge,
    /// The one over constant current and constant voltage.
    Fast,
}

/// What a chip's registers and state ask for at this instant, after any derating. Zero turns a feature off.
#[derive(Clone, Copy, Default)]
pub(crate) struct Settings {
    /// The source is qualified and may be drawn from. Losing it ends the cycle and clears a timeout.
    pub input_on: bool,
    /// The charge-enable setting. Clearing it ends the cycle and clears a timeout.
    pub charge_enabled: bool,
    /// Stops the current and pauses the timers, but keeps the cycle.
    pub suspended: bool,
    /// The battery switch is open: nothing flows either way.
    pub battery_isolated: bool,
    /// Input current equals output current; otherwise power is conserved, less losses.
    pub linear: bool,
    /// The die is in thermal regulation, modelled as half the current.
    pub thermal_limited: bool,
    /// What the cell sees, hidden offsets included.
    pub voltage_uv: i32,
    pub current_ua: i32,
    pub precharge_ua: i32,
    pub precharge_below_uv: i32,
    pub trickle_ua: i32,
    pub trickle_below_uv: i32,
    pub termination_ua: i32,
    pub termination_enabled: bool,
    pub top_off_ms: u32,
    /// What still flows after termination, unless suspended.
    pub done_ua: i32,
    /// What still flows after a timeout, unless suspended.
    pub timed_out_ua: i32,
    /// How far below `voltage_uv` a new cycle starts.
    pub recharge_drop_uv: i32,
    /// Gives trickle a timer of its own, in place of a share of the precharge timer.
    pub trickle_timeout_ms: u32,
    pub precharge_timeout_ms: u32,
    pub fast_timeout_ms: u32,
    /// The timers count at half speed while an input or thermal loop limits the current.
    pub slow_timers_when_limited: bool,
    /// The timers count at half speed whatever the loops do.
    pub slow_timers: bool,
    pub input_limit_ua: i32,
    /// The input voltage that the chip holds by drawing less.
    pub input_min_uv: i32,
    /// What the chip has asked of a high-voltage source.
    pub requested_input_uv: i32,
    /// The least that the system rail gets while there is input.
    pub system_min_uv: i32,
    /// The cell stops feeding the load below this.
    pub cutoff_uv: i32,
    /// The boost output, which feeds the board's accessory from the cell.
    pub boost_uv: i32,
    /// The most that the accessory gets.
    pub boost_limit_ua: i32,
    /// What a sink on the battery pin draws.
    pub drain_ua: i32,
}

/// The voltages and currents that result.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flow {
    pub phase: Phase,
    pub timeout: Option<Timeout>,
    /// At the battery pin. With no cell it is the charge voltage while the charger runs, and otherwise 0.
    pub battery_uv: i32,
    pub battery_ua: i32,
    /// At the port, be it the source's voltage or the boost output.
    pub input_uv: i32,
    /// Negative while the boost feeds an accessory.
    pub input_ua: i32,
    pub system_uv: i32,
    pub input_current_limited: bool,
    pub input_voltage_limited: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Engine {
    pub settings: Settings,
    pub flow: Flow,
    /// The phase that a suspension hides.
    cycle: Phase,
    /// In half milliseconds, so that half speed loses nothing.
    trickle_ticks: u32,
    precharge_ticks: u32,
    fast_ticks: u32,
    top_off_ticks: u32,
}

fn to_units(micro: i32) -> f32 {
    micro as f32 * 1e-6
}

fn to_micro(units: f32) -> i32 {
    (units * 1e6) as i32
}

impl Engine {
    /// Forgets termination, the timers and a timeout, so that the next run begins a new cycle.
    pub fn restart(&mut self) {
        self.cycle = Phase::Off;
        self.flow.timeout = None;
        self.restart_timers();
    }

    pub fn restart_timers(&mut self) {
        (self.trickle_ticks, self.precharge_ticks, self.fast_ticks, self.top_off_ticks) = (0, 0, 0, 0);
    }

    pub fn run(&mut self, settings: &Settings, board: &Board, dt_ms: u32) {
        self.count_time(dt_ms);
        self.settings = *settings;
        let unloaded_v = board.forced.map_or_else(|| board.cell.unloaded_v(), |forced| to_units(forced.voltage_uv));
        let ohm = board.cell.series_ohm();
        let holding_a = if board.cell_present { (to_units(settings.voltage_uv) - unloaded_v) / ohm } else { 0.0 };
        let enabled =
            settings.input_on && board.source.is_some() && settings.charge_enabled && !settings.battery_isolated;
        if !enabled {
            self.restart();
        } else if let Some(forced) = board.forced {
            let at_voltage = forced.voltage_uv >= settings.voltage_uv - HYSTERESIS_UV / 4;
            self.restart();
            self.cycle = if at_voltage { Phase::Taper } else { Phase::Fast };
        } else if !settings.suspended {
            let terminal_uv = to_micro(unloaded_v + to_units(self.flow.battery_ua) * ohm);
            let battery_uv = if board.cell_present { terminal_uv } else { settings.voltage_uv };
            self.step_cycle(battery_uv, to_micro(holding_a), dt_ms);
        }
        let held = enabled && settings.suspended && !matches!(self.cycle, Phase::TimedOut | Phase::Done);
        self.flow.phase = if held { Phase::Suspended } else { self.cycle };
        self.share_power(board, unloaded_v, ohm, holding_a);
    }

    /// Books the time that has just passed to the phase that was in force.
    fn count_time(&mut self, dt_ms: u32) {
        let Settings { trickle_timeout_ms, precharge_timeout_ms, fast_timeout_ms, .. } = self.settings;
        let slow = self.settings.slow_timers || (self.settings.slow_timers_when_limited && self.is_limited());
        let passed_ticks = if slow { dt_ms } else { 2 * dt_ms };
        let (ticks, limit_ms, timeout) = match self.flow.phase {
            _ if self.cycle != self.flow.phase => return,
            Phase::Trickle if trickle_timeout_ms > 0 => {
                (&mut self.trickle_ticks, trickle_timeout_ms, Timeout::Precharge)
            }
            Phase::Trickle | Phase::Precharge => (&mut self.precharge_ticks, precharge_timeout_ms, Timeout::Precharge),
            Phase::Fast | Phase::Taper => (&mut self.fast_ticks, fast_timeout_ms, Timeout::Fast),
            Phase::TopOff => {
                self.top_off_ticks = self.top_off_ticks.saturating_add(passed_ticks);
                return;
            }
            _ => return,
        };
        *ticks = if limit_ms == 0 { 0 } else { ticks.saturating_add(passed_ticks) };
        if limit_ms > 0 && *ticks / 2 >= limit_ms {
            self.cycle = Phase::TimedOut;
            self.flow.timeout = Some(timeout);
        }
    }

    fn is_limited(&self) -> bool {
        self.flow.input_current_limited || self.flow.input_voltage_limited || self.settings.thermal_limited
    }

    /// `holding_ua` is the current that would put the cell at the charge voltage.
    fn step_cycle(&mut self, battery_uv: i32, holding_ua: i32, dt_ms: u32) {
        let settings = self.settings;
        let below =
            |threshold_uv: i32, is_past: bool| battery_uv < threshold_uv - if is_past { HYSTERESIS_UV } else { 0 };
        let sagged = battery_uv < settings.voltage_uv - settings.recharge_drop_uv;
        match self.cycle {
            Phase::TimedOut => return,
            Phase::Done | Phase::TopOff if sagged || !settings.termination_enabled => self.restart(),
            Phase::Done => return,
            Phase::TopOff => {
                if self.top_off_ticks / 2 >= settings.top_off_ms {
                    self.cycle = Phase::Done;
                }
                return;
            }
            _ => {}
        }
        let was = self.cycle;
        let was_fast = matches!(was, Phase::Fast | Phase::Taper);
        // Termination needs time at constant voltage, which stands in for the chips' deglitch.
        let may_terminate = settings.termination_enabled && was == Phase::Taper && dt_ms > 0 && !self.is_limited();
        self.cycle = if below(settings.trickle_below_uv, was_fast || was == Phase::Precharge) {
            Phase::Trickle
        } else if below(settings.precharge_below_uv, was_fast) {
            Phase::Precharge
        } else if holding_ua >= settings.current_ua || (self.is_limited() && holding_ua > self.flow.battery_ua) {
            Phase::Fast
        } else if !may_terminate || holding_ua >= settings.termination_ua {
            Phase::Taper
        } else if settings.top_off_ms > 0 {
            Phase::TopOff
        } else {
            Phase::Done
        };
    }

    fn wanted_a(&self, holding_a: f32) -> f32 {
        let limit_ua = match self.flow.phase {
            Phase::Trickle => self.settings.trickle_ua,
            Phase::Precharge => self.settings.precharge_ua,
            Phase::Fast | Phase::Taper | Phase::TopOff => self.settings.current_ua,
            Phase::Done if !self.settings.suspended => self.settings.done_ua,
            Phase::TimedOut if !self.settings.suspended => self.settings.timed_out_ua,
            _ => 0,
        };
        let share = if self.settings.thermal_limited { 0.5 } else { 1.0 };
        (to_units(limit_ua) * share).at_most(holding_a).at_least(0.0)
    }

    /// The load comes first: the cell gets what the input has left, and makes up what it lacks.
    fn share_power(&mut self, board: &Board, unloaded_v: f32, ohm: f32, holding_a: f32) {
        let settings = self.settings;
        let wanted_a = self.wanted_a(holding_a);
        let node_v = (unloaded_v + wanted_a * ohm).at_least(to_units(settings.system_min_uv)).at_least(1.0);
        let can_discharge =
            board.cell_present && !settings.battery_isolated && unloaded_v > to_units(settings.cutoff_uv.max(0));
        let mut load_a = to_units(board.load_ua);
        let mut supplied_a = 0.0;
        let flow = &mut self.flow;
        (flow.input_uv, flow.input_ua) = (0, 0);
        (flow.input_current_limited, flow.input_voltage_limited) = (false, false);

        if let Some(source) = board.source {
            flow.input_uv = source.negotiated_uv(settings.requested_input_uv);
            if settings.input_on {
                let (open_v, floor_v) = (to_units(flow.input_uv), to_units(settings.input_min_uv).at_least(1.0));
                let cable_ohm = source.resistance_mohm.max(1) as f32 * 1e-3;
                let source_a = ((open_v - floor_v) / cable_ohm).at_most(to_units(source.max_current_ua)).at_least(0.0);
                let most_a = source_a.at_most(to_units(settings.input_limit_ua));
                let gain = if settings.linear { 1.0 } else { (open_v - most_a * cable_ohm) * EFFICIENCY / node_v };
                let limited = wanted_a + load_a > most_a * gain;
                supplied_a = (wanted_a + load_a).at_most(most_a * gain);
                let input_a = if limited { most_a } else { supplied_a / gain };
                flow.input_voltage_limited = limited && source_a < to_units(settings.input_limit_ua);
                flow.input_current_limited = limited && !flow.input_voltage_limited;
                flow.input_ua = to_micro(input_a).min(settings.input_limit_ua);
                flow.input_uv = to_micro(if flow.input_voltage_limited {
                    floor_v.at_most(open_v)
                } else {
                    open_v - input_a * cable_ohm
                });
            }
        } else if settings.boost_uv > 0 && can_discharge {
            let most_ua = if settings.boost_limit_ua > 0 { settings.boost_limit_ua } else { i32::MAX };
            let accessory_ua = board.accessory_ua.unwrap_or(0).min(most_ua);
            (flow.input_uv, flow.input_ua) = (settings.boost_uv, accessory_ua.saturating_neg());
            load_a += to_units(accessory_ua) * to_units(settings.boost_uv) / (unloaded_v.at_least(1.0) * EFFICIENCY);
        }

        let offered_a = (supplied_a - load_a).at_most(wanted_a) - to_units(settings.drain_ua);
        let battery_a = offered_a.at_least(if can_discharge { -unloaded_v / ohm } else { 0.0 });
        // The bounds keep rounding from showing as a current or voltage above its limit.
        let most_ua = settings.current_ua.max(settings.precharge_ua).max(settings.trickle_ua);
        let ceiling_uv = if battery_a > 0.0 { settings.voltage_uv } else { i32::MAX };
        (flow.battery_uv, flow.battery_ua) = match board.forced {
            Some(forced) => (forced.voltage_uv, forced.current_ua),
            None if board.cell_present => {
                (to_micro(unloaded_v + battery_a * ohm).min(ceiling_uv), to_micro(battery_a).min(most_ua))
            }
            None if flow.phase.is_charging() || flow.phase == Phase::Done => (settings.voltage_uv, 0),
            None => (0, 0),
        };
        flow.system_uv = if settings.input_on && board.source.is_some() && battery_a >= 0.0 {
            flow.battery_uv.max(settings.system_min_uv)
        } else if can_discharge {
            flow.battery_uv
        } else {
            0
        };
    }
}
