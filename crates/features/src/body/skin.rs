//! What the artist's own joints say of a body.

use super::regions::{FORE, HEAD, HELD, HIND, Region, TAIL, TRUNK};
use super::{BodyPlan, Side};
use shapewright_mesh::{Model, Surface};
use shapewright_segment::Mosaic;
use std::collections::BTreeSet;

/// What a joint moves.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Trunk,
    Neck,
    Head,
    Arm,
    Hand,
    Leg,
    Foot,
    Tail,
}

/// The starts of words in the names of joints, in the order in which they are tried.
const WORDS: [(Role, &[&str]); 8] = [
    (Role::Tail, &["tail"]),
    (Role::Hand, &["hand", "wrist", "palm", "finger", "thumb", "index", "pinky", "radiocarpal"]),
    (Role::Foot, &["foot", "feet", "ankle", "toe", "heel", "talocrural", "paw", "hoof"]),
    (Role::Leg, &["leg", "upleg", "upperleg", "lowerleg", "thigh", "shin", "calf", "knee"]),
    (Role::Arm, &["arm", "upperarm", "lowerarm", "forearm", "elbow"]),
    (Role::Head, &["head", "skull", "jaw", "eye", "helm", "hair"]),
    (Role::Neck, &["neck", "vc"]),
    (
        Role::Trunk,
        &[
            "spine", "chest", "torso", "hip", "pelvis", "abdomen", "body", "clavicle", "collar", "shoulder", "sacro",
            "vl", "vt", "trunk", "cuirass", "tunic", "shirt",
        ],
    ),
];
/// What a node of this name is, is held.
const WEAPONS: [&str; 10] = ["sword", "shield", "weapon", "axe", "bow", "staff", "spear", "dagger", "gun", "rifle"];
const HINGES: [&str; 3] = ["elbow", "forearm", "knee"];
/// Words that start as one of those does, and mean something else.
const FALSE_FRIENDS: [&str; 4] = ["armature", "armor", "armour", "handle"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Meaning {
    role: Option<Role>,
    side: Option<Side>,
    /// Whether it is on a front leg.
    is_front: bool,
}

/// For each source triangle, the joint that moves it.
pub(super) struct Skin {
    joints: Vec<Option<usize>>,
    /// Whether it is a rigid thing in a hand.
    is_held: Vec<bool>,
    meanings: Vec<Meaning>,
    /// How many joints start an arm or a leg.
    limbs: usize,
    is_rigid: bool,
}

impl Skin {
    /// There is none if no triangle follows a joint.
    pub(super) fn of(model: &Model) -> Option<Self> {
        // A figure of rigid pieces has nodes in place of joints.
        let (is_rigid, mut meanings) = (model.joints().next().is_none(), Vec::<Meaning>::new());
        let is_joint = |node: usize| is_rigid || model.nodes[node].is_joint;
        for node in &model.nodes {
            let above = node.parent.and_then(|parent| meanings.get(parent)).copied().unwrap_or_default();
            meanings.push(if is_rigid || node.is_joint { meaning(&node.name, above) } else { above });
        }
        // Where the next joint is an elbow or a knee, a "shoulder" or a "hip" is the limb's own first.
        for (index, node) in model
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| HINGES.iter().any(|word| node.name.to_lowercase().contains(word)))
        {
            let own = meanings[index];
            let above = node.parent.and_then(|parent| meanings.get_mut(parent));
            above
                .filter(|above| above.role == Some(Role::Trunk) && above.side.is_some())
                .into_iter()
                .for_each(|above| above.role = own.role);
        }
        let is_skinned = |surface: &Surface| !surface.influences().is_empty();
        let (mut joints, mut is_held) = (Vec::new(), Vec::new());
        for surface in &model.surfaces {
            let above =
                std::iter::successors(surface.node, |&node| model.nodes[node].parent.filter(|&parent| parent < node));
            let carrier = above.into_iter().find(|&node| is_joint(node));
            let in_hand = carrier.is_some_and(|joint| meanings[joint].role == Some(Role::Hand));
            joints.extend(surface.mesh().faces().map(|face| surface.main_joint(face).or(carrier)));
            let is_weapon = surface
                .node
                .is_some_and(|node| words(&model.nodes[node].name).iter().any(|word| WEAPONS.contains(&word.as_str())));
            is_held.resize(
                joints.len(),
                is_weapon || in_hand && !is_skinned(surface) && model.surfaces.iter().any(is_skinned),
            );
        }
        let is_limb = |node: usize| matches!(meanings[node].role, Some(Role::Arm | Role::Leg));
        let is_root = |&node: &usize| is_limb(node) && !model.nodes[node].parent.is_some_and(is_limb);
        let line = |&joint: &usize| {
            std::iter::successors(Some(joint), |&node| model.nodes[node].parent.filter(|&parent| parent < node))
        };
        let used = BTreeSet::from_iter(joints.iter().flatten().copied().filter(|&joint| joint < meanings.len()));
        let limbs = BTreeSet::from_iter(used.iter().flat_map(line).filter(is_root)).len();
        (!used.is_empty()).then_some(Self { joints, is_held, meanings, limbs, is_rigid })
    }

    /// Whether it names more limbs than a body has, as a spider's does.
    pub(super) fn has_more_limbs(&self) -> bool {
        self.limbs > 5 && !self.is_rigid
    }

    /// Each source triangle's region by the name of its joint, and whether it is past the wrist, ankle or neck.
    pub(super) fn named(&self) -> Vec<Option<(Region, bool)>> {
        let used = Vec::from_iter(BTreeSet::from_iter(self.joints.iter().flatten()));
        let has_head =
            used.iter().any(|&&joint| self.meanings.get(joint).is_some_and(|found| found.role == Some(Role::Head)));
        let place = |(joint, &is_held): (&Option<usize>, &bool)| {
            if is_held {
                return Some((HELD, false));
            }
            let Meaning { role, side, is_front } = *self.meanings.get((*joint)?)?;
            let limb = |pair: [Region; 2]| side.map(|side| pair[side as usize]);
            let region = match role? {
                Role::Trunk => TRUNK,
                Role::Tail => TAIL,
                Role::Neck | Role::Head => HEAD,
                Role::Arm | Role::Hand => limb(FORE)?,
                Role::Leg | Role::Foot => limb(if is_front { FORE } else { HIND })?,
            };
            Some((region, matches!(role?, Role::Head | Role::Hand | Role::Foot) || region == HEAD && !has_head))
        };
        self.joints.iter().zip(&self.is_held).map(place).collect()
    }

    /// Whether its joints are the nodes of rigid pieces, which say nothing unless they are named.
    pub(super) fn is_rigid(&self) -> bool {
        self.is_rigid
    }

    /// Gives each source triangle the region that most of its joint's area has.
    pub(super) fn even_out(&self, regions: &mut [Region], areas: &[f64]) {
        let mut votes = vec![[0.0; HELD as usize + 1]; self.meanings.len()];
        for ((joint, &region), area) in self.joints.iter().zip(&*regions).zip(areas) {
            joint.and_then(|joint| votes.get_mut(joint)).into_iter().for_each(|votes| votes[region as usize] += area);
        }
        for (joint, region) in self.joints.iter().zip(regions) {
            let Some(votes) = joint.and_then(|joint| votes.get(joint)) else { continue };
            // A joint that moves much of several regions, as a lone root does, tells nothing.
            let is_plain = |region: &Region| votes[*region as usize] > 0.7 * votes.iter().sum::<f64>();
            *region = (0..=HELD).find(is_plain).unwrap_or(*region);
        }
    }
}

/// In lower case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::new(), ' ');
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c.to_ascii_lowercase() } else { ' ' });
        before = c;
    }
    spaced.split_whitespace().filter(|word| !FALSE_FRIENDS.contains(word)).map(str::to_owned).collect()
}

fn meaning(name: &str, above: Meaning) -> Meaning {
    let words = words(name);
    let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
    let own =
        WORDS.iter().find(|(_, starts)| words.iter().any(|word| starts.iter().any(|start| word.starts_with(start))));
    let side = [(["l", "left"], Side::Left), (["r", "right"], Side::Right)]
        .iter()
        .find(|(names, _)| has(names))
        .map(|(_, side)| *side);
    Meaning {
        role: own.map(|(role, _)| *role).or(above.role),
        side: side.or(above.side),
        is_front: has(&["front", "fore"]) || above.is_front,
    }
}

/// Four legs if the spine lies level and the ends of the fore limbs are as low as the feet.
pub(super) fn plan_of(mosaic: &Mosaic, regions: &[Region]) -> BodyPlan {
    let places = |wanted: [Region; 2]| {
        mosaic
            .tiles()
            .iter()
            .zip(regions)
            .filter(move |(_, region)| wanted.contains(region))
            .map(|(tile, _)| tile.center)
    };
    let [fore, hind] =
        [FORE, HIND].map(|pair| places(pair).sum::<nalgebra::Vector3<f32>>() / places(pair).count().max(1) as f32);
    let [hands, feet] = [FORE, HIND].map(|pair| places(pair).map(|place| place.y).fold(f32::INFINITY, f32::min));
    let lengthwise = (fore - hind).norm();
    let is_level = (fore.y - hind.y).abs() < 0.5 * lengthwise && (hands - feet).abs() < 0.25 * lengthwise;
    let stands = places([TRUNK; 2]).map(|place| place.y).fold(f32::INFINITY, f32::min) > feet + 0.02;
    if is_level && stands { BodyPlan::Quadruped } else { BodyPlan::Humanoid }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joint_names_of_common_rigs_are_understood() {
        let (left, right) = (Some(Side::Left), Some(Side::Right));
        for (name, role, side) in [
            ("mixamorig:LeftForeArm", Some(Role::Arm), left),
            ("mixamorig:RightUpLeg", Some(Role::Leg), right),
            ("mixamorig:LeftHandIndex1", Some(Role::Hand), left),
            ("Bip01 R Thigh", Some(Role::Leg), right),
            ("upperarm_l", Some(Role::Arm), left),
            ("DEF-foot.R", Some(Role::Foot), right),
            ("clavicle_r", Some(Role::Trunk), right),
            ("Armature", None, None),
            ("Bone.003", None, None),
        ] {
            let found = meaning(name, Meaning::default());
            assert_eq!((found.role, found.side), (role, side), "{name}");
        }
    }
}
