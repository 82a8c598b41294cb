//! Convex polyhedra as their vertices, rays and lines, by the double description method
//! (Motzkin and others, 1953; Chernikova, 1968).
//!
//! Each monomial is a dimension of its own. A constraint that would overflow, or make too many
//! generators, is ignored, so the result always contains the true polyhedron.

use super::{Budget, Monomial, Poly};
use num_integer::Integer;

/// The coordinates of a generator. The first is positive for a vertex, which the others must be
/// divided by, and zero for a direction.
type Coordinates = Vec<i128>;

#[derive(Clone, Debug)]
struct Ray {
    coordinates: Coordinates,
    /// The constraints that it meets with equality, as a bit set.
    saturated: u128,
}

#[derive(Clone, Debug)]
pub struct Polyhedron {
    /// The first is the monomial 1.
    dimensions: Vec<Monomial>,
    lines: Vec<Coordinates>,
    /// The vertices and the rays.
    rays: Vec<Ray>,
    constraints: u32,
}

impl Polyhedron {
    pub fn everything() -> Self {
        Self {
            dimensions: vec![Monomial::one()],
            lines: Vec::new(),
            rays: vec![Ray {
                coordinates: vec![1],
                saturated: 0,
            }],
            constraints: 1,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rays.iter().all(|ray| ray.coordinates[0] == 0)
    }

    /// Keeps the points at which `poly` is at least zero, unless that takes more than `max_rays`.
    pub fn constrain(&mut self, poly: &Poly, max_rays: usize, budget: &mut Budget) {
        let Some(row) = self.row(poly) else { return };
        budget.spend(row.len() * (self.lines.len() + self.rays.len()) / 2);
        if self.constraints == u128::BITS {
            return;
        }
        let crossing = self
            .lines
            .iter()
            .position(|line| dot(&row, line) != Some(0));
        let is_changed = match crossing {
            Some(line) => self.cut_line(&row, line),
            None => self.cut_rays(&row, max_rays, budget),
        };
        if is_changed.is_some() {
            self.constraints += 1;
        }
    }

    /// For each generator, its first coordinate and then the value of each polynomial. A line
    /// counts as two rays. `None` if a number overflows.
    pub fn images(&mut self, polys: &[&Poly], budget: &mut Budget) -> Option<Vec<Coordinates>> {
        let mut rows = vec![vec![1]];
        for poly in polys {
            rows.push(self.row(poly)?);
        }
        budget.spend(rows.len() * self.dimensions.len() * (self.lines.len() + self.rays.len()) / 4);
        let image = |generator: &Coordinates| -> Option<Coordinates> {
            Some(reduced(
                rows.iter()
                    .map(|row| dot(row, generator))
                    .collect::<Option<_>>()?,
            ))
        };
        let mut images = Vec::new();
        for ray in &self.rays {
            images.push(image(&ray.coordinates)?);
        }
        for line in &self.lines {
            let forward = image(line)?;
            images.push(
                forward
                    .iter()
                    .map(|value| value.checked_neg())
                    .collect::<Option<_>>()?,
            );
            images.push(forward);
        }
        images.retain(|image| image.iter().any(|&value| value != 0));
        images.sort_unstable();
        images.dedup();
        Some(images)
    }

    /// The coefficients of a polynomial. Each monomial that is new becomes a free dimension.
    fn row(&mut self, poly: &Poly) -> Option<Coordinates> {
        let mut row = vec![0; self.dimensions.len()];
        for (monomial, factor) in poly.terms() {
            let factor = factor.to_integer()?;
            if let Some(known) = self.dimensions.iter().position(|other| other == monomial) {
                row[known] = factor;
                continue;
            }
            row.push(factor);
            self.dimensions.push(monomial.clone());
            let rays = self.rays.iter_mut().map(|ray| &mut ray.coordinates);
            for generator in rays.chain(&mut self.lines) {
                generator.push(0);
            }
            let mut axis = vec![0; row.len()];
            axis[row.len() - 1] = 1;
            self.lines.push(axis);
        }
        Some(row)
    }

    /// Half of a line that crosses the constraint stays as a ray, and the other generators slide
    /// along it onto the boundary.
    fn cut_line(&mut self, row: &[i128], index: usize) -> Option<()> {
        let slope = dot(row, &self.lines[index])?;
        let inward = combine(slope.signum(), &self.lines[index], 0, &self.lines[index])?;
        let onto_boundary = |generator: &Coordinates| {
            combine(
                slope.checked_abs()?,
                generator,
                dot(row, generator)?.checked_neg()?,
                &inward,
            )
        };
        let mut lines = Vec::new();
        for (other, line) in self.lines.iter().enumerate() {
            if other != index {
                lines.push(onto_boundary(line)?);
            }
        }
        let own = 1 << self.constraints;
        let mut rays = Vec::new();
        for ray in &self.rays {
            rays.push(Ray {
                coordinates: onto_boundary(&ray.coordinates)?,
                saturated: ray.saturated | own,
            });
        }
        rays.push(Ray {
            coordinates: inward,
            saturated: own - 1,
        });
        (self.lines, self.rays) = (lines, rays);
        Some(())
    }

    /// The rays outside go, and each edge that crosses the boundary gives a new one.
    fn cut_rays(&mut self, row: &[i128], max_rays: usize, budget: &mut Budget) -> Option<()> {
        let values = self.rays.iter().map(|ray| dot(row, &ray.coordinates));
        let values: Vec<i128> = values.collect::<Option<_>>()?;
        if values.iter().all(|&value| value >= 0) {
            return None;
        }
        let own = 1 << self.constraints;
        let mut rays = Vec::new();
        for (inside, &height) in self.rays.iter().zip(&values) {
            if height == 0 {
                rays.push(Ray {
                    saturated: inside.saturated | own,
                    ..inside.clone()
                });
            }
            if height <= 0 {
                continue;
            }
            rays.push(inside.clone());
            for (outside, &depth) in self.rays.iter().zip(&values) {
                if depth >= 0 {
                    continue;
                }
                budget.spend(1 + self.rays.len() / 8);
                let shared = inside.saturated & outside.saturated;
                let on_face = self
                    .rays
                    .iter()
                    .filter(|ray| ray.saturated & shared == shared);
                if on_face.count() == 2 {
                    let weight = depth.checked_neg()?;
                    rays.push(Ray {
                        coordinates: combine(
                            weight,
                            &inside.coordinates,
                            height,
                            &outside.coordinates,
                        )?,
                        saturated: shared | own,
                    });
                }
            }
        }
        if rays.len() > max_rays.max(self.rays.len()) {
            return None;
        }
        self.rays = rays;
        Some(())
    }
}

/// The shorter of the two is taken to go on with zeros.
pub fn dot(left: &[i128], right: &[i128]) -> Option<i128> {
    let mut sum: i128 = 0;
    for (&a, &b) in left.iter().zip(right) {
        if a != 0 && b != 0 {
            sum = sum.checked_add(a.checked_mul(b)?)?;
        }
    }
    Some(sum)
}

fn combine(a: i128, first: &[i128], b: i128, second: &[i128]) -> Option<Coordinates> {
    let sums = first
        .iter()
        .zip(second)
        .map(|(&x, &y)| dot(&[a, b], &[x, y]));
    Some(reduced(sums.collect::<Option<_>>()?))
}

fn reduced(mut coordinates: Coordinates) -> Coordinates {
    let mut divisor = 0;
    for value in &coordinates {
        divisor = value.unsigned_abs().gcd(&divisor);
        if divisor == 1 {
            return coordinates;
        }
    }
    if let Ok(divisor @ 2..) = i128::try_from(divisor) {
        for value in &mut coordinates {
            *value /= divisor;
        }
    }
    coordinates
}
