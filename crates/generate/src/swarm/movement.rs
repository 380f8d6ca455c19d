//! The urges of a boid (Reynolds 1987), and those of the terrain.

use super::actor::{Actor, Triple, plan};
use super::neighbours::dot;
use super::run::Swarm;
use super::species::{LARGEST, Urges};
use crate::plane::Spot;
use wide::f32x8;

/// Of the neighbours that an agent sees, each weighted by its influence: the sums of their velocities against its own, of
/// the ways to them, and of the ways from those that are too near. Each has its count.
#[derive(Default)]
struct Flock {
    sums: [Triple; 3],
    counts: [f32; 3],
    /// The number that were looked at.
    work: usize,
}

impl Swarm {
    fn flock(&self, agent: &Actor, urges: &Urges) -> Flock {
        let (mut flock, heading) = (Flock::default(), agent.velocity.try_normalize(0.0).filter(|_| urges.cone > -1.0));
        // One with no heading sees all round.
        let (heading, cone) = heading.map_or((Triple::zeros(), -1.0), |heading| (heading, urges.cone));
        let heading = [heading.x, heading.y, heading.z].map(f32x8::splat);
        let [view, distance] = [urges.view * urges.view, urges.distance].map(f32x8::splat);
        for &(kind, influence) in &self.species[agent.kind].sees {
            let (mut sums, mut counts) = ([[f32x8::ZERO; 3]; 3], [f32x8::ZERO; 2]);
            flock.work += self.cubes[kind].visit(agent.position, urges.view, |eight| {
                let ways = eight.ways_from(&agent.position);
                let squares = dot(&ways, &ways);
                let (far, drifts) = (squares.sqrt(), eight.velocities_against(&agent.velocity));
                let seen = squares.simd_le(view) & dot(&heading, &ways).simd_ge(far * cone);
                let close = seen & far.simd_lt(distance) & far.simd_gt(f32x8::ZERO);
                let push = ((distance - far) / far) & close;
                for axis in 0..3 {
                    sums[0][axis] += drifts[axis] & seen;
                    sums[1][axis] += ways[axis] & seen;
                    sums[2][axis] -= ways[axis] * push;
                }
                counts = [counts[0] + (f32x8::ONE & seen), counts[1] + (f32x8::ONE & close)];
                true
            });
            // In the order of the lanes, which is the same on every machine.
            let total = |lanes: f32x8| lanes.to_array().iter().sum::<f32>();
            // It has counted itself, which added nothing to the sums.
            let others = total(counts[0]) - f32::from(kind == agent.kind);
            let moves = f32::from(self.program.types[kind].is_agent);
            for (urge, (share, count)) in
                [(moves, others), (1.0, others), (1.0, total(counts[1]))].into_iter().enumerate()
            {
                flock.sums[urge] += Triple::from(sums[urge].map(total)) * (influence * share);
                flock.counts[urge] += count * share;
            }
        }
        flock
    }

    pub(super) fn height(&self, at: Spot) -> f32 {
        self.terrain.as_ref().map_or(0.0, |terrain| terrain.relief.height(at) as f32)
    }

    /// The sum of the urges that come from the terrain, which is felt half a spacing each way.
    fn terrain_urge(&self, agent: &Actor, urges: &Urges) -> Triple {
        let (at, spacing) = (plan(&agent.position), self.terrain.as_ref().map_or(1.0, |terrain| terrain.relief.step));
        let rise = |way: Spot| self.height(at + way * spacing / 2.0) - self.height(at - way * spacing / 2.0);
        let gradient = Triple::new(rise(Spot::x()), 0.0, rise(Spot::y()));
        let drop = plan(&gradient).try_normalize(1e-12).map_or(0.0, |way| rise(way).abs());
        let above = agent.position.y - self.height(at);
        gradient * urges.gradient - (gradient + Triple::y() * drop) * urges.slope
            + (Triple::y() * spacing as f32 - gradient).normalize() * urges.normal
            - Triple::y() * above * above * urges.floor
    }

    /// An agent's next position, velocity and energy, and the work that they took.
    pub(super) fn moved(&self, agent: &Actor) -> (Triple, Triple, f32, usize) {
        let (species, mut random) = (&self.species[agent.kind], self.dice(agent.id, 1));
        let (urges, whims) =
            (&species.urges, std::iter::repeat_with(|| Triple::from_fn(|_, _| 2.0 * random.f32() - 1.0)));
        let flock = if urges.speed > 0.0 { self.flock(agent, urges) } else { Flock::default() };
        let mut push = urges.bias + (agent.centre - agent.position) * urges.centre + { whims }
            .find(|whim| whim.norm_squared() <= 1.0)
            .unwrap_or_default()
            * urges.random;
        for (urge, coefficient) in [urges.alignment, urges.cohesion, urges.separation].into_iter().enumerate() {
            push += flock.sums[urge] * (coefficient / flock.counts[urge].max(1.0));
        }
        if [urges.floor, urges.gradient, urges.slope, urges.normal] != [0.0; 4] {
            push += self.terrain_urge(agent, urges);
        }
        // In double precision, since the square of a strong urge would overflow.
        let push =
            push.component_mul(&urges.constraint).cast::<f64>().cap_magnitude(urges.acceleration.into()).cast::<f32>();
        let mut velocity = (agent.velocity + push).cap_magnitude(urges.speed);
        // Pace-keeping is Sayama's (2009).
        velocity += velocity.try_normalize(1e-12).unwrap_or_default() * (urges.cruise - velocity.norm()) * urges.pace;
        let mut position = (agent.position + velocity).map(|place| place.clamp(-LARGEST as f32, LARGEST as f32));
        if !urges.is_noclip {
            position.y = position.y.max(self.height(plan(&position)));
        }
        let (mode, cost) = species.energy[2];
        (
            position,
            velocity,
            agent.energy - cost * if mode == "distance" { (position - agent.position).norm() } else { 1.0 },
            flock.work,
        )
    }
}
