//! The examples at the end of each command's help.

/// Each starts with its command, and may end in a remark.
const EXAMPLES: &str = "\
demo --serve
add ~/assets # again later, for what has changed
add /mnt/objaverse --queue postgres://db.example/assets
worker --queue postgres://db.example/assets --jobs 8
list --json
show Knight
search 'class:seat triangles:<5000 -tag:wip'
search arm --parts
similar Knight
similar sketch.glb class:chair --limit 5
duplicates --loose
sparql 'SELECT ?name { ?a a object:Chair ; sw:name ?name }' --format csv
thumbnail models -o pictures
thumbnail --search chairs -o pictures --sheet
generate --list
generate layout living-room --seed 7 -o room.glb -o room.png
generate layout kitchen --copy mine.recipe
generate layout mine.recipe --set diners=2 --explain why.svg
generate layout bedroom --where 'armchair: facing bed' --explain places.svg
generate world auction-house --activities today.csv --keep yesterday.json -o today.json
generate city small-town --set country=america -o town.glb -o lanes.geojson
generate city village --why 170,120
generate grammar townhouses -o street.glb --lod all
generate grammar map --map town.osm.pbf --map heights.tif --set facades=true -o town.dae
generate grammar map --map region.shp --tiles region
generate swarm valley --steps 200 --save-run run.json
generate terrain island -o island.glb -o island.height.png
generate city village --terrain island --set streets=radial -o village.png
serve --port 8080
token add art-team --write
features Mug -o marked.glb
suggestions Knight
accept Knight class
reject Knight front
suggest --like DiningChair # names the parts of the other chairs
annotate Knight --tag hero
annotate Knight --part 3 --class arm
part Knight shield --add 3
extract Knight shield -o shield.glb
ontology tree furniture
history Knight
undo --mine
undo --edit 12
redo
export -o backup
import backup
remove Knight
check
rebuild
rebuild --stale # after an interruption or an upgrade
compact
bench
bench ~/assets --only add
bench ~/assets --assets 10000,100000 --keep /var/tmp/bench
info knight.fbx
convert knight.fbx knight.glb
repair scan.ply -o solid.stl
segment knight.glb --method plumber -o parts.png
label knight.glb --as humanoid -o body.glb
rig knight.glb -o rigged.glb
completions bash # for ~/.local/share/bash-completion/completions/shapewright";

/// They follow what a command's help ends with already.
pub(crate) fn with_examples(command: clap::Command) -> clap::Command {
    let own = EXAMPLES.lines().filter(|line| line.split(' ').next() == Some(command.get_name()));
    let (lines, before) =
        (String::from_iter(own.map(|line| format!("\n  shapewright {line}"))), command.get_after_help());
    let text = format!("{}Examples:{lines}", before.map_or(String::new(), |text| format!("{text}\n\n")));
    if lines.is_empty() { command } else { command.after_help(text) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arguments::Arguments;

    #[test]
    fn every_command_has_an_example_that_is_valid() {
        for line in EXAMPLES.lines().map(|line| line.split(" #").next().unwrap()) {
            let pieces = line.split('\'').enumerate();
            let words = pieces
                .flat_map(|(place, text)| if place % 2 == 1 { vec![text] } else { text.split_whitespace().collect() });
            Arguments::described()
                .try_get_matches_from(["shapewright"].into_iter().chain(words))
                .unwrap_or_else(|error| panic!("{line}: {error}"));
        }
        for command in Arguments::described().get_subcommands().filter(|command| !command.is_hide_set()) {
            assert!(command.get_after_help().is_some_and(|text| text.to_string().contains("Examples:")), "{command}");
        }
    }
}
