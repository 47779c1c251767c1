//! One module for each effect. None imports another: they meet in set 0, through their outputs, and in views.

pub mod aa;
pub mod birds;
pub mod bloom;
pub mod clouds;
pub mod fog;
pub mod grass;
pub mod indirect;
pub mod lights;
pub mod minimap;
pub mod objects;
pub mod occlusion;
pub mod particles;
pub mod reflections;
pub mod shadows;
pub mod sky;
pub mod terrain;
pub mod trees;
pub mod undergrowth;
pub mod water;
