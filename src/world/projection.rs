//! From longitude and latitude to the scene's metres.
//!
//! The world is flat, so this is an equirectangular map that is true to the WGS 84 ellipsoid at the origin.
//! Meridians stay parallel, so north is -Z everywhere, as it is for the sun.

use anyhow::{Result, bail, ensure};
use glam::{DVec2, DVec3};

use super::scene::Place;

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
/// Metres. Anything farther is most likely a longitude and a latitude in the wrong order.
const MAX_DISTANCE: f64 = 1_000_000.0;

impl Place {
    /// x and z, without wrapping the longitude at the date line.
    pub fn project_unwrapped(&self, longitude: f64, latitude: f64) -> DVec2 {
        DVec2::new(longitude - self.longitude, latitude - self.latitude) * self.metres_per_degree()
    }

    /// x and z, with the longitude wrapped to within 180° of the origin's.
    pub fn project(&self, longitude: f64, latitude: f64) -> Result<DVec2> {
        ensure!(
            (-360.0..=360.0).contains(&longitude),
            "longitude is {longitude}, but must be from -360 to 360"
        );
        let is_swapped = self.project_wrapped(latitude, longitude).length() <= MAX_DISTANCE;
        let hint = if is_swapped { "; the longitude must come first" } else { "" };
        ensure!(
            (-90.0..=90.0).contains(&latitude),
            "latitude is {latitude}, but must be from -90 to 90{hint}"
        );
        let at = self.project_wrapped(longitude, latitude);
        ensure!(
            at.length() <= MAX_DISTANCE,
            "longitude {longitude}, latitude {latitude} is over {} km from the [place], which is at {}, {}{hint}",
            MAX_DISTANCE / 1e3,
            self.longitude,
            self.latitude
        );
        Ok(at)
    }

    fn project_wrapped(&self, longitude: f64, latitude: f64) -> DVec2 {
        self.project_unwrapped(
            self.longitude + (longitude - self.longitude + 180.0).rem_euclid(360.0) - 180.0,
            latitude,
        )
    }

    /// Names a point's longitude and latitude, for a message.
    pub fn degrees_at(&self, at: DVec2) -> String {
        let longitude = self.longitude + at.x / self.metres_per_degree().x;
        format!("longitude {longitude:.5}, latitude {:.5}", self.latitude_at(at.y))
    }

    pub fn latitude_at(&self, z: f64) -> f64 {
        self.latitude + z / self.metres_per_degree().y
    }

    /// The position of something given either in metres, or by longitude, latitude and altitude.
    pub fn locate(&self, position: Option<DVec3>, on_earth: [Option<f64>; 3]) -> Result<DVec3> {
        match (position, on_earth) {
            (position, [None, None, None]) => Ok(position.unwrap_or_default()),
            (None, [Some(longitude), Some(latitude), altitude]) => {
                let (at, altitude) = (self.project(longitude, latitude)?, altitude.unwrap_or_default());
                ensure!(
                    altitude.abs() <= MAX_DISTANCE,
                    "altitude is {altitude}, but must be within {MAX_DISTANCE} of 0"
                );
                Ok(DVec3::new(at.x, altitude, at.y))
            }
            _ => {
                bail!("give either `position`, or `longitude` and `latitude` with an `altitude` if you like")
            }
        }
    }

    /// Along x for a degree of longitude, and along z for one of latitude.
    fn metres_per_degree(&self) -> DVec2 {
        let (sin, cos) = self.latitude.to_radians().sin_cos();
        let w_squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
        let prime_vertical_radius = EQUATORIAL_RADIUS / w_squared.sqrt();
        DVec2::new(
            prime_vertical_radius * cos,
            -prime_vertical_radius * (1.0 - ECCENTRICITY_SQUARED) / w_squared,
        ) * 1_f64.to_radians()
    }
}

/// Longitude and latitude, from the metres of EPSG:3857.
pub fn from_web_mercator(metres: DVec2) -> DVec2 {
    let radians = metres / EQUATORIAL_RADIUS;
    DVec2::new(radians.x, radians.y.sinh().atan()).map(f64::to_degrees)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_at_45_north_is_as_long_as_the_tables_say() {
        let degree = Place { longitude: 7.0, latitude: 45.0 }.project(8.0, 46.0).unwrap();
        assert!(degree.abs_diff_eq(DVec2::new(78_847.0, -111_132.0), 1.0), "{degree}");
    }

    #[test]
    fn the_date_line_is_no_barrier_but_swapped_numbers_are() {
        let fiji = Place { longitude: 179.99, latitude: -17.0 };
        assert!((fiji.project(-179.99, -17.0).unwrap().x - 2130.0).abs() < 5.0);
        assert!(fiji.project(-17.0, 79.99).unwrap_err().to_string().contains("[place]"));
        assert!(fiji.project(-17.0, 179.99).unwrap_err().to_string().contains("longitude must come first"));
    }
}
