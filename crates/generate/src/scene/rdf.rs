use super::{Origin, Scene};
use crate::error::{Error, Result};
use oxrdf::Literal;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use shapewright_library::Library;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

fn iri(name: &str) -> String {
    format!("urn:shapewright:scene:{}", utf8_percent_encode(name.trim(), ESCAPED))
}

impl Scene {
    /// Keeps its RDF in a library, as the graph `scene:NAME` and in place of any that has that name. Gives the graph's IRI.
    pub fn save(&self, library: &Library, name: &str) -> Result<String> {
        if !(1..=200).contains(&name.trim().chars().count()) {
            return Err(Error::InvalidInput("a scene's name has from 1 to 200 characters".to_owned()));
        }
        library.write_graph(Some(&iri(name)), self.turtle(name).as_bytes(), true)?;
        Ok(iri(name))
    }

    pub(super) fn turtle(&self, name: &str) -> String {
        let (scene, text) = (iri(name), |text: &str| Literal::from(text).to_string());
        let numbers = |values: &[f64; 3]| text(&values.map(|value| value.to_string()).join(" "));
        let mut lines = vec![
            "@prefix asset: <urn:shapewright:asset:> .\n@prefix layout: <urn:shapewright:layout#> .".to_owned(),
            "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n".to_owned(),
            format!("<{scene}> a layout:Scene ; rdfs:label {} ;", text(name.trim())),
            format!(
                "    layout:generator {} ; layout:recipe {} ; layout:seed {} .",
                text(self.generator),
                text(&self.recipe),
                self.seed
            ),
        ];
        for (index, item) in self.items.iter().enumerate() {
            let mut said = vec![
                format!("a layout:Item ; layout:inScene <{scene}> ; rdfs:label {}", text(&item.name)),
                format!("layout:placedAs <{}> ; layout:inRoom {}", item.class, text(&item.room)),
                format!(
                    "layout:place {} ; layout:heading {:e} ; layout:extent {}",
                    numbers(&item.position),
                    item.angle,
                    numbers(&item.size)
                ),
            ];
            said.extend((item.origin == Origin::Library).then(|| format!("layout:shows asset:{}", item.asset)));
            said.extend(item.on.map(|host| format!("layout:standsOn <{scene}/{host}>")));
            lines.push(format!("\n<{scene}/{index}> {} .", said.join(" ;\n    ")));
        }
        lines.join("\n") + "\n"
    }
}
