mod damage;
mod gltf;
mod names;
mod quirks;
mod references;
mod round_trips;
mod samples;
mod scenes;
