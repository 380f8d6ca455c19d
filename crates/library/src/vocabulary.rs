//! The names under which facts are stored. `ontologies/` defines the terms. All of them are final.

use oxrdf::{NamedNode, NamedNodeRef};

macro_rules! terms {
    ($($constant:ident $name:literal),* $(,)?) => {
        pub(crate) mod sw {
            use oxrdf::NamedNodeRef;
            $(pub(crate) const $constant: NamedNodeRef<'static> = NamedNodeRef::new_unchecked(concat!("urn:shapewright:core#", $name));)*
        }
        #[cfg(test)]
        const TERMS: &[&str] = &[$($name),*];
    };
}

terms! {
    ASSET "Asset", VERSION "Version", RESOURCE "Resource", ANIMATION "Animation", PART "Part",
    ID "id", NAME "name", SOURCE "source", COPY "copy", MISSING_SOURCE "missingSource", FOLDER "folder", TAG "tag",
    HAS_VERSION "hasVersion", CURRENT_VERSION "currentVersion", FORMAT "format", CONTENT_HASH "contentHash",
    USES "uses", ROLE "role", REFERENCE "reference",
    TRIANGLE_COUNT "triangleCount", VERTEX_COUNT "vertexCount", SHELL_COUNT "shellCount",
    BOUNDARY_COUNT "boundaryCount", GENUS "genus", WIDTH "width", HEIGHT "height", DEPTH "depth",
    NODE_NAME "nodeName", MATERIAL_NAME "materialName", TEXTURE_NAME "textureName", JOINT_NAME "jointName",
    JOINT_COUNT "jointCount", HAS_ANIMATION "hasAnimation", DURATION "duration", WARNING "warning",
    EDGE_COUNT "edgeCount", NON_MANIFOLD_EDGE_COUNT "nonManifoldEdgeCount",
    NON_MANIFOLD_VERTEX_COUNT "nonManifoldVertexCount", SELF_INTERSECTION_COUNT "selfIntersectionCount",
    SOLID "Solid", HAS_SOLID "hasSolid", TREATMENT "treatment", VOLUME "volume", MEAN_DEVIATION "meanDeviation",
    MAX_DEVIATION "maxDeviation", ADDED_SURFACE "addedSurface", LOST_SURFACE "lostSurface",
    REPAIR_STEP "RepairStep", HAS_STEP "hasStep", COUNT "count",
    HAS_PART "hasPart", IN_VERSION "inVersion", TRIANGLES "triangles", PART_NUMBER "partNumber", AREA "area",
    SEGMENTATION "Segmentation", HAS_SEGMENTATION "hasSegmentation", HAS_SEGMENT "hasSegment", ADJACENT_TO "adjacentTo",
    KIND "kind", RADIUS "radius", LENGTH "length", METHOD "method", ANALYSIS_VERSION "analysisVersion",
    MAPPED_FROM "mappedFrom", MAPPED_TRIANGLES "mappedTriangles", SEGMENT "segment", GIRTH "girth", ORIENTED_BOX "orientedBox", OVERLAPS "overlaps", CONTAINS "contains", NEEDS_REVIEW "needsReview",
    MEASURED_BY "measuredBy", PROJECT "project", COMPUTED_BY "computedBy",
    SUGGESTION "Suggestion", ABOUT "about", TOPIC "topic", SUGGESTS "suggests", SUMMARY "summary",
    CONFIDENCE "confidence", KEY "key", REJECTED "rejected", UP "up", FRONT "front", SCALE "scale",
    REAL_WIDTH "realWidth", REAL_HEIGHT "realHeight", REAL_DEPTH "realDepth",
    BODY_PLAN "bodyPlan", BODY_CONFIDENCE "bodyConfidence", POSITION "position",
    VIEW "view", MATCHES "matches", SIMILARITY "similarity",
}

macro_rules! borrowed {
    ($module:ident $namespace:literal: $($constant:ident $name:literal),* $(,)?) => {
        pub(crate) mod $module {
            use oxrdf::NamedNodeRef;
            $(pub(crate) const $constant: NamedNodeRef<'static> = NamedNodeRef::new_unchecked(concat!($namespace, $name));)*
        }
    };
}

borrowed! {
    owl "http://www.w3.org/2002/07/owl#":
    CLASS "Class", THING "Thing", ONTOLOGY "Ontology", IMPORTS "imports", NAMED_INDIVIDUAL "NamedIndividual",
    OBJECT_PROPERTY "ObjectProperty", DATATYPE_PROPERTY "DatatypeProperty", ANNOTATION_PROPERTY "AnnotationProperty",
    FUNCTIONAL_PROPERTY "FunctionalProperty",
}
borrowed! { skos "http://www.w3.org/2004/02/skos/core#": PREF_LABEL "prefLabel", ALT_LABEL "altLabel", HIDDEN_LABEL "hiddenLabel" }
borrowed! {
    human "urn:shapewright:human#":
    CHARACTER "Character", BODY_PART "BodyPart", SIDE "side", SKELETON "Skeleton", JOINT "Joint",
    HAS_SKELETON "hasSkeleton", HAS_JOINT "hasJoint", PARENT_JOINT "parentJoint", HAS_LANDMARK "hasLandmark",
}
borrowed! { creature "urn:shapewright:creature#": QUADRUPED "Quadruped", TAIL "Tail" }
borrowed! {
    object "urn:shapewright:object#":
    TYPICAL_WIDTH "typicalWidth", TYPICAL_HEIGHT "typicalHeight", TYPICAL_DEPTH "typicalDepth", DOOR "Door", GATE "Gate",
}
borrowed! {
    smart "urn:shapewright:smart#":
    HAS_FEATURE "hasFeature", OFFERS "offers", TYPICAL_FEATURE "typicalFeature", OUTLINE "outline", HOLE "hole",
    ELEVATION "elevation", HEADROOM "headroom", SHUT "shut", AXIS "axis", HAND_DIRECTION "handDirection",
    SMALLEST_HAND "smallestHand", LARGEST_HAND "largestHand",
}
borrowed! { world "urn:shapewright:world#": FACES "faces" }
borrowed! {
    dcterms "http://purl.org/dc/terms/":
    TITLE "title", CREATOR "creator", ISSUED "issued", IDENTIFIER "identifier", PUBLICATION "BibliographicResource",
}

pub(crate) const CORE: &str = "urn:shapewright:core#";
pub(crate) const HUMAN: &str = "urn:shapewright:human#";
pub(crate) const SMART: &str = "urn:shapewright:smart#";
pub(crate) const TOOLS: &str = "urn:shapewright:tool#";
/// Properties that users made by naming them.
pub(crate) const USER_TERMS: &str = "urn:shapewright:user#";
pub(crate) const PUBLICATIONS: &str = "urn:shapewright:publication:";

pub(crate) const ASSETS: &str = "urn:shapewright:asset:";
pub(crate) const PARTS: &str = "urn:shapewright:part:";
pub(crate) const VERSIONS: &str = "urn:shapewright:version:";
pub(crate) const SUGGESTIONS: &str = "urn:shapewright:suggestion:";

/// Which assets there are, and their files.
pub(crate) const CATALOGUE: NamedNodeRef = NamedNodeRef::new_unchecked("urn:shapewright:graph:catalogue");
/// What people said. Analysis never removes anything from it.
pub(crate) const PEOPLE: NamedNodeRef = NamedNodeRef::new_unchecked("urn:shapewright:graph:people");
/// Followed by an asset's id: what was computed about it.
pub(crate) const ANALYSIS_GRAPHS: &str = "urn:shapewright:graph:analysis-";
/// Followed by an asset's id: what is guessed about it, in the light of what people said.
pub(crate) const SUGGESTION_GRAPHS: &str = "urn:shapewright:graph:suggested-";
/// Followed by the key of a segmentation that was saved.
pub(crate) const SEGMENTATION_GRAPHS: &str = "urn:shapewright:graph:saved-";
/// Followed by a built-in ontology's name.
pub(crate) const ONTOLOGY_GRAPHS: &str = "urn:shapewright:graph:ontology-";

/// Followed by the name of an ontology that a user added.
pub(crate) const USER_ONTOLOGY_GRAPHS: &str = "urn:shapewright:graph:ontology-user-";
/// The triangles and measures of the parts that people made or annotated.
pub(crate) const KEPT_PARTS: NamedNodeRef = NamedNodeRef::new_unchecked("urn:shapewright:graph:kept-parts");
/// What follows from the ontologies.
pub(crate) const INFERRED: NamedNodeRef = NamedNodeRef::new_unchecked("urn:shapewright:graph:inferred");

pub(crate) const PREFIXES: &[(&str, &str)] = &[
    ("sw", CORE),
    ("human", HUMAN),
    ("creature", "urn:shapewright:creature#"),
    ("object", "urn:shapewright:object#"),
    ("smart", SMART),
    ("world", "urn:shapewright:world#"),
    ("layout", "urn:shapewright:layout#"),
    ("scene", "urn:shapewright:scene:"),
    ("tool", TOOLS),
    ("user", USER_TERMS),
    ("publication", PUBLICATIONS),
    ("asset", ASSETS),
    ("part", PARTS),
    ("version", VERSIONS),
    ("suggestion", SUGGESTIONS),
    ("g", "urn:shapewright:graph:"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
];

/// The id of the asset that an IRI names, or names a part of.
pub(crate) fn topic_of(iri: &str) -> Option<&str> {
    [ASSETS, PARTS, SUGGESTIONS].iter().find_map(|start| iri.strip_prefix(start))?.get(..crate::AssetId::LENGTH)
}

pub(crate) fn is_segmentation_graph(graph: &oxrdf::GraphName) -> bool {
    let starts = [ANALYSIS_GRAPHS, SEGMENTATION_GRAPHS];
    matches!(graph, oxrdf::GraphName::NamedNode(name) if starts.iter().any(|start| name.as_str().starts_with(start)))
}

/// Whether only the library writes to a graph, and only what it has itself worked out.
pub(crate) fn is_computed_graph(graph: &oxrdf::GraphName) -> bool {
    let starts = [CATALOGUE.as_str(), KEPT_PARTS.as_str(), ANALYSIS_GRAPHS, SEGMENTATION_GRAPHS, SUGGESTION_GRAPHS];
    matches!(graph, oxrdf::GraphName::NamedNode(name) if starts.iter().any(|start| name.as_str().starts_with(start)))
}

/// A name in one of our namespaces. `local` is never a user's text.
pub(crate) fn node(namespace: &str, local: impl std::fmt::Display) -> NamedNode {
    NamedNode::new_unchecked(format!("{namespace}{local}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ontologies_define_exactly_the_terms_in_use() {
        let lines = shapewright_ontologies::BUILT_IN.iter().flat_map(|ontology| ontology.turtle.lines());
        let mut defined: Vec<&str> = lines.filter_map(|line| line.strip_prefix("sw:")?.split(' ').next()).collect();
        let mut used = super::TERMS.to_vec();
        defined.sort_unstable();
        used.sort_unstable();
        assert_eq!(defined, used);
    }
}
