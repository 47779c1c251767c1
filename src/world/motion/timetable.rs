//! A vehicle's place on its route, by a trapezoidal speed profile: it accelerates, cruises, brakes and waits.

use anyhow::{Result, ensure};
use glam::DVec3;

use crate::geometry::shapes::Path;
use crate::world::scene::Route;

pub struct Timetable {
    path: Path,
    /// Never empty. After the last comes the first again.
    legs: Vec<Leg>,
    period: f64,
    delay: f64,
    /// The length of the chord that gives a car its direction.
    wheelbase: f64,
}

/// A wait, and then a run to the next place.
struct Leg {
    begins: f64,
    wait: f64,
    from: f64,
    to: f64,
    speed: f64,
    /// Seconds spent accelerating and braking; 0 at an end where it does not stop.
    ramps: [f64; 2],
}

/// Metres along the path, and the wait there if it stops.
type Waypoint = (f64, Option<f64>);

impl Timetable {
    pub fn new(route: &Route, points: &[DVec3]) -> Result<Self> {
        let is_closed = route.closed || (points.len() > 3 && points.first() == points.last());
        let path =
            if route.smooth { Path::smooth(points, is_closed) } else { Path::straight(points, is_closed) }?;
        let (length, train) = (path.length(), f64::from(route.cars - 1) * route.spacing);
        ensure!(train < length, "its cars need {train} m, and the route has only {length:.1}");
        let mut stops: Vec<Waypoint> = Vec::new();
        for stop in &route.stops {
            ensure!(
                stop.point < points.len(),
                "a stop is at point {}, but the last is {}",
                stop.point,
                points.len() - 1
            );
            // On an open route the last car must stay on it too.
            let metres = path.distance_of(stop.point);
            stops.push((if is_closed { metres % length } else { metres.max(train) }, Some(stop.wait)));
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops.dedup_by_key(|stop| stop.0);

        let waypoints = if is_closed {
            round_trip(stops, length)
        } else {
            end_to_end(stops, [train, length], route.shuttle)
        };
        let (mut legs, mut period) = (Vec::new(), 0.0);
        for pair in waypoints.windows(2) {
            let leg = Leg::new(period, pair[0], pair[1], route);
            period += leg.wait + leg.running_time();
            legs.push(leg);
        }
        Ok(Self { path, legs, period, delay: route.delay, wheelbase: (0.7 * route.spacing).max(0.5) })
    }

    /// The position and direction of the car that is `behind` metres behind the first.
    pub fn at(&self, time: f64, behind: f64) -> (DVec3, DVec3) {
        let metres = self.progress(time).1 - behind;
        let chord = self.path.at(metres + self.wheelbase / 2.0) - self.path.at(metres - self.wheelbase / 2.0);
        (self.path.at(metres), chord.try_normalize().unwrap_or_else(|| self.path.direction(metres)))
    }

    /// The strides taken since the last stop, which are negative on a shuttle's way back. Each leg stretches
    /// `stride` to fit a whole number of them, so that a walker never halts with a foot in the air.
    pub fn strides_at(&self, time: f64, stride: f64) -> f64 {
        let (leg, metres) = self.progress(time);
        let length = (leg.to - leg.from).abs();
        if length > 0.0 { (metres - leg.from) / length * (length / stride).round().max(1.0) } else { 0.0 }
    }

    /// The leg that the first car is on, and its metres along the path.
    fn progress(&self, time: f64) -> (&Leg, f64) {
        let time = (time - self.delay).rem_euclid(self.period);
        let leg = &self.legs[self.legs.partition_point(|leg| leg.begins <= time).max(1) - 1];
        (leg, leg.metres_at(time - leg.begins - leg.wait))
    }
}

fn round_trip(mut waypoints: Vec<Waypoint>, length: f64) -> Vec<Waypoint> {
    if waypoints.is_empty() {
        waypoints.push((0.0, None));
    }
    waypoints.push((waypoints[0].0 + length, waypoints[0].1));
    waypoints
}

fn end_to_end(mut waypoints: Vec<Waypoint>, [start, end]: [f64; 2], is_shuttle: bool) -> Vec<Waypoint> {
    // A shuttle must stop before it reverses.
    let at_either_end = is_shuttle.then_some(0.0);
    if waypoints.first().is_none_or(|first| first.0 > start) {
        waypoints.insert(0, (start, at_either_end));
    }
    if waypoints.last().is_none_or(|last| last.0 < end) {
        waypoints.push((end, at_either_end));
    }
    let onward: Vec<Waypoint> = match is_shuttle {
        true => waypoints.iter().rev().skip(1).copied().collect(),
        // A leg of zero length holds the wait at the end.
        false => vec![(end, None)],
    };
    [waypoints, onward].concat()
}

impl Leg {
    fn new(begins: f64, (from, wait): Waypoint, (to, next_wait): Waypoint, route: &Route) -> Self {
        let stops = [wait, next_wait].map(|wait| f64::from(wait.is_some()));
        // On a short leg it must brake before it has reached its speed.
        let reachable = (2.0 * route.acceleration * (to - from).abs() / (stops[0] + stops[1])).sqrt();
        let speed = route.speed.min(reachable).max(1e-9);
        let ramps = stops.map(|stops| stops * speed / route.acceleration);
        Self { begins, wait: wait.unwrap_or_default(), from, to, speed, ramps }
    }

    fn running_time(&self) -> f64 {
        (self.to - self.from).abs() / self.speed + (self.ramps[0] + self.ramps[1]) / 2.0
    }

    fn metres_at(&self, seconds: f64) -> f64 {
        let ([starting, braking], whole) = (self.ramps, self.running_time());
        let seconds = seconds.clamp(0.0, whole);
        let lost =
            |into: f64, ramp: f64| if into > 0.0 && ramp > 0.0 { into * into / (2.0 * ramp) } else { 0.0 };
        let at_full_speed = seconds - starting / 2.0 + lost(starting - seconds, starting)
            - lost(seconds - (whole - braking), braking);
        self.from + (self.speed * at_full_speed).copysign(self.to - self.from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn along_x(route: &str) -> impl Fn(f64) -> f64 + use<> {
        let timetable =
            Timetable::new(&toml::from_str(route).unwrap(), &[0.0, 200.0, 300.0].map(|x| DVec3::X * x))
                .unwrap();
        move |time| (timetable.at(time, 0.0).0.x * 1e3).round() / 1e3
    }

    #[test]
    fn without_stops_it_keeps_its_speed_and_starts_again() {
        assert_eq!([0.0, 7.0, 29.0, 31.0, -1.0].map(along_x("speed = 10")), [0.0, 70.0, 290.0, 10.0, 290.0]);
    }

    #[test]
    fn a_shuttle_gathers_speed_waits_at_its_stop_and_comes_back() {
        // 10 s and 50 m to reach 10 m/s, so 30 s to the stop, and 20 s from there to the end.
        let x = along_x("speed = 10\nacceleration = 1\nshuttle = true\nstops = [{ point = 1, wait = 8 }]");
        assert_eq!(
            [4.0, 15.0, 30.0, 38.0, 58.0, 62.0, 80.0, 116.0].map(x),
            [8.0, 100.0, 200.0, 200.0, 300.0, 292.0, 200.0, 0.0]
        );
    }
}
