mod damage;
mod gltf;
mod quirks;
mod references;
mod round_trips;
mod samples;
mod scenes;
