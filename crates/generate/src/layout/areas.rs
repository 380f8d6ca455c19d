//! Area rules: the exact places that each allows to the middle of a thing.

use super::grounds::Ground;
use super::request::{Bound, Request};
use super::rules::Verb;
use super::state::State;
use super::targets::Target;
use crate::plane::{Convex, Pose, Rect, Spot, edges};
use std::f64::consts::{FRAC_PI_2, PI};

/// In metres, the gaps that count as touching: to a wall, and to a neighbour.
const TO_WALL: [f64; 2] = [0.005, 0.012];
const TO_NEIGHBOUR: [f64; 2] = [0.002, 0.008];
/// How far off a line still counts as on it.
const PLAY: f64 = 0.01;
/// The usual gaps in front of something, and beside a path.
const IN_FRONT: [f64; 2] = [0.3, 1.0];
const BESIDE_PATH: [f64; 2] = [0.3, 0.5];
/// How far a seat goes under a table at most, and the room between two seats.
const TUCK: f64 = 0.22;
const ELBOW_ROOM: f64 = 0.1;
/// Two areas that touch share at least so much of a side, which is room for a door.
const SHARED_SIDE: f64 = 1.5;
/// Along each way of a set of rows.
const MAX_ROWS: usize = 100;

/// An angle, and a place for the thing at that angle.
pub(super) type Offer = (f64, Convex);

/// What a rule allows if it also decides the angle.
pub(super) fn offers(state: &State, request: &Request, rule: &Bound) -> Option<Vec<Offer>> {
    let half = request.shape.half;
    let gaps = |usual: [f64; 2]| {
        let [near, far] = rule.numbers[0].zip(rule.numbers[1]).map_or(usual, Into::into);
        [near.min(far), near.max(far).max(near.min(far) + 0.002)]
    };
    let each = |offer: &dyn Fn(&Target) -> Vec<Offer>| Some(rule.targets.iter().flat_map(offer).collect());
    let is_of_path = rule.targets.iter().any(|target| target.station.is_some());
    let sides: &[f64] = match rule.verb {
        Verb::LeftOf => &[1.0],
        Verb::RightOf => &[-1.0],
        _ => &[1.0, -1.0],
    };
    let walls = || edges(&state.space().outline).map(|wall| Target::of_segment(wall, 0.0));
    match rule.verb {
        Verb::On if is_of_path => each(&|road| {
            // Traffic keeps to the right.
            let lane = |side: f64| {
                local(road, side * FRAC_PI_2, [-road.half.x, road.half.x], around(side * road.half.y / 2.0))
            };
            vec![lane(1.0), lane(-1.0)]
        }),
        Verb::Hung => Some(walls().flat_map(|wall| against(&wall, half)).collect()),
        Verb::Against => each(&|target| against(target, half).into_iter().collect()),
        Verb::Corner => Some(walls().flat_map(|wall| at_ends(&wall, half, &state.space().outline)).collect()),
        Verb::Along | Verb::LeftOf | Verb::RightOf if is_of_path || rule.verb == Verb::Along => each(&|path| {
            sides.iter().flat_map(|&side| beside_path(path, -side, half, gaps(BESIDE_PATH), rule.numbers[2])).collect()
        }),
        Verb::NextTo | Verb::LeftOf | Verb::RightOf => each(&|target| {
            let backs = [-0.002, 0.008].map(|play| half.y - target.half.y + play);
            sides
                .iter()
                .map(|side| {
                    local(target, 0.0, gaps(TO_NEIGHBOUR).map(|gap| side * (target.half.x + half.x + gap)), backs)
                })
                .collect()
        }),
        Verb::InFront => {
            each(&|target| vec![local(target, PI, around(0.0), gaps(IN_FRONT).map(|gap| target.half.y + half.y + gap))])
        }
        Verb::Around => each(&|table| seats(table, half, request.company)),
        Verb::Above => each(&|target| vec![local(target, 0.0, around(0.0), [-target.half.y - 0.5, target.half.y])]),
        Verb::Under => each(&|target| {
            vec![local(
                target,
                0.0,
                [-1.0, 1.0].map(|side| side * target.half.x),
                [-1.0, 1.0].map(|side| side * target.half.y),
            )]
        }),
        _ => None,
    }
}

fn around(middle: f64) -> [f64; 2] {
    [middle - PLAY, middle + PLAY]
}

/// A box in a target's frame, for a thing that is turned so far from it.
fn local(target: &Target, turn: f64, across: [f64; 2], out: [f64; 2]) -> Offer {
    (target.pose.angle + turn, Rect::spanning(across, out).placed(target.pose))
}

fn against(target: &Target, half: Spot) -> Option<Offer> {
    let slack = target.half.x - half.x;
    (slack > 0.0).then(|| local(target, 0.0, [-slack, slack], TO_WALL.map(|gap| target.half.y + half.y + gap)))
}

/// At the ends of a wall where the next wall turns into the room.
fn at_ends(wall: &Target, half: Spot, outline: &[Spot]) -> Vec<Offer> {
    let is_corner = |side: &f64| {
        !crate::plane::contains(outline, wall.pose.placer()(&Spot::new(side * (wall.half.x + 0.05), 0.02)))
    };
    let end = |side: f64| {
        local(wall, 0.0, [0.005, 0.12].map(|gap| side * (wall.half.x - half.x - gap)), TO_WALL.map(|gap| half.y + gap))
    };
    [1.0, -1.0].into_iter().filter(|_| wall.half.x > half.x + 0.06).filter(is_corner).map(end).collect()
}

/// Facing a path from the side that its stretch faces, or with `side` negative from the other.
fn beside_path(path: &Target, side: f64, half: Spot, gaps: [f64; 2], every: Option<f64>) -> Vec<Offer> {
    let offer = |across| {
        local(path, if side > 0.0 { PI } else { 0.0 }, across, gaps.map(|gap| side * (path.half.y + half.y + gap)))
    };
    let Some(step) = every else { return vec![offer([-path.half.x, path.half.x])] };
    let start = path.station.unwrap_or(0.0);
    let stations = ((start / step - 0.5).ceil() as i64..).map(|count| (count as f64 + 0.5) * step - start);
    stations.take_while(|along| *along < 2.0 * path.half.x).map(|along| offer(around(along - path.half.x))).collect()
}

/// Evenly along the two long sides, and at the ends if those have too few.
fn seats(table: &Target, half: Spot, company: usize) -> Vec<Offer> {
    let (long, short, first) =
        (table.half.max(), table.half.min(), if table.half.x >= table.half.y { 0.0 } else { FRAC_PI_2 });
    let room = |side: f64| ((side / (half.x + ELBOW_ROOM / 2.0)) as usize).max(1);
    let is_square = long < 1.25 * short;
    let on_long = room(long).min(company.div_ceil(if is_square { 4 } else { 2 }));
    let on_short = room(short).min(company.saturating_sub(2 * on_long).div_ceil(2));
    let side = |quarter: u8| {
        let (count, length, out) =
            if quarter.is_multiple_of(2) { (on_long, long, short) } else { (on_short, short, long) };
        let frame =
            Target { pose: table.pose.then(Pose::turned(first + f64::from(quarter) * FRAC_PI_2)), ..table.clone() };
        let pitch = (2.0 * length / count as f64).min(2.0 * half.x + 2.0 * ELBOW_ROOM);
        (0..count).map(move |seat| {
            local(
                &frame,
                PI,
                around(pitch * (seat as f64 - (count - 1) as f64 / 2.0)),
                [-TUCK, 0.03].map(|gap| out + half.y + gap),
            )
        })
    };
    (0..4).flat_map(side).collect()
}

/// What a rule allows to a thing at a given angle, if it leaves the angle open. It may leave out what is beyond a window.
pub(super) fn at_angle(
    state: &State,
    request: &Request,
    rule: &Bound,
    ground: &Ground,
    angle: f64,
    window: Option<&Rect>,
) -> Option<Vec<Convex>> {
    let plan = Rect::centred(request.shape.half).placed(Pose::turned(angle));
    // Its half width and depth in another frame.
    let half_in = |pose: Pose| plan.placed(Pose::turned(-pose.angle)).bounds().max;
    let frame = || {
        let own = Rect::around(&Vec::from_iter(ground.level.rings[0].iter().map(Pose::turned(-ground.angle).placer())));
        let area =
            request.rule(Verb::Inside).and_then(|inside| inside.targets.first()).filter(|_| ground.host.is_none());
        area.map_or((Pose::turned(ground.angle), own), |area| (area.pose, Rect::centred(area.half)))
    };
    Some(match rule.verb {
        Verb::Inside => rule.targets.iter().filter_map(|area| area.plan.holding(&plan)).collect(),
        Verb::Outside => {
            let mut rest = vec![Rect::around(&state.space().outline).into()];
            rule.targets.iter().for_each(|area| area.plan.plus(plan.corners()).cut_from(&mut rest));
            rest
        }
        Verb::Touching => {
            let sides = |target: &Target| {
                let own = half_in(target.pose);
                let (reach, slide) = (
                    target.half + own,
                    (target.half + own).add_scalar(-SHARED_SIDE.min(2.0 * own.min()).min(2.0 * target.half.max())),
                );
                let gap = |side: f64, axis: usize| TO_NEIGHBOUR.map(|gap| side * (reach[axis] + gap));
                let along = |axis: usize| [-1.0, 1.0].map(|side| side * slide[axis].max(PLAY));
                [1.0, -1.0].map(|side| {
                    [Rect::spanning(gap(side, 0), along(1)), Rect::spanning(along(0), gap(side, 1))]
                        .map(|side| side.placed(target.pose))
                })
            };
            rule.targets.iter().flat_map(sides).flatten().collect()
        }
        Verb::AtBack => {
            let (pose, whole) = frame();
            vec![
                Rect::spanning([whole.min.x, whole.max.x], [0.0, 0.08].map(|gap| whole.min.y + half_in(pose).y + gap))
                    .placed(pose),
            ]
        }
        Verb::Rows => {
            let ((pose, whole), gap) = (frame(), rule.numbers[0].unwrap_or(0.1).max(PLAY));
            let pitch = (2.0 * half_in(pose)).add_scalar(gap).sup(&Spot::new(0.0, rule.numbers[1].unwrap_or(0.0)));
            let in_frame = |corner: Spot| Pose::turned(-pose.angle).placer()(&(corner - pose.at));
            let wanted = window.map_or(whole, |window| Rect::around(&window.corners().map(in_frame))).widened(PLAY);
            let places = |axis: usize| {
                let count = (((whole.size()[axis] - 2.0 * half_in(pose)[axis] - PLAY) / pitch[axis] + 1.0) as usize)
                    .min(MAX_ROWS);
                (0..count)
                    .map(move |place| whole.middle()[axis] + pitch[axis] * (place as f64 - (count - 1) as f64 / 2.0))
                    .filter(move |place| (wanted.min[axis]..=wanted.max[axis]).contains(place))
            };
            let dot = |x: f64, z: f64| Rect::spanning([x - 0.001, x + 0.001], [z - 0.001, z + 0.001]).placed(pose);
            places(1).flat_map(|z| places(0).map(move |x| dot(x, z))).collect()
        }
        _ => return None,
    })
}
