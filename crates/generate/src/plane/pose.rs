use super::Spot;

/// Where something stands and which way it faces. In its own frame its front is +z and its left +x.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    pub(crate) at: Spot,
    /// In radians from south towards east.
    pub(crate) angle: f64,
}

pub(crate) fn angle_of(front: Spot) -> f64 {
    front.x.atan2(front.y)
}

impl Pose {
    pub(crate) fn turned(angle: f64) -> Self {
        Self { at: Spot::zeros(), angle }
    }

    pub(crate) fn front(&self) -> Spot {
        Spot::new(self.angle.sin(), self.angle.cos())
    }

    /// From its own frame to the world's.
    pub(crate) fn placer(self) -> impl Fn(&Spot) -> Spot + Copy {
        let front = self.front();
        move |own| self.at + Spot::new(front.y, -front.x) * own.x + front * own.y
    }

    /// The pose in the world of one that is given in this frame.
    pub(crate) fn then(self, inner: Self) -> Self {
        Self { at: self.placer()(&inner.at), angle: self.angle + inner.angle }
    }
}
