use super::table::Table;
use crate::error::Caused;
use crate::{Coordinates, MapError, Sort};
use futures_util::SinkExt;
use std::fmt::Write;
use tokio::runtime::Runtime;
use tokio_postgres::Client;

/// The comment on a table that may be replaced.
const MARK: &str = "Shapes written by Shapewright";
/// In bytes, what is sent at once.
const CHUNK: usize = 1 << 20;

/// One shape of a derivation.
#[derive(Clone, Debug)]
pub struct ShapeRow<'a> {
    /// Its number within its tile.
    pub id: usize,
    /// That of the shape which it replaces.
    pub parent: Option<usize>,
    /// Its symbol.
    pub symbol: &'a str,
    /// The iteration that made it. A map's own shapes have 0.
    pub iteration: usize,
    /// Whether nothing replaces it.
    pub is_final: bool,
    /// The id of the feature that it descends from.
    pub feature: &'a str,
    /// What its parts are.
    pub sort: Sort,
    /// Polygons, each with its outline first; or lines or points, one to a part.
    pub parts: Vec<Vec<Vec<Coordinates>>>,
}

/// A table of PostGIS that takes shapes, tile by tile.
pub struct ShapeTable {
    table: Table,
    runtime: Runtime,
    client: Client,
}

impl ShapeTable {
    /// Connects to `postgres://USER@HOST/DATABASE#TABLE`. A table of that name that is not one of shapes is refused.
    pub fn open(url: &str) -> Result<Self, MapError> {
        let table = Table::parse(url)?;
        let open = || -> Caused<_> {
            let (runtime, client) = table.open()?;
            let query = "SELECT to_regtype('geometry') IS NULL,
                to_regclass($1) IS NOT NULL AND obj_description(to_regclass($1), 'pg_class') IS DISTINCT FROM $2";
            let row = runtime.block_on(client.query_one(query, &[&table.sql(), &MARK]))?;
            match (row.try_get(0)?, row.try_get(1)?) {
                (true, _) => Err("the database lacks PostGIS; run CREATE EXTENSION postgis".into()),
                (_, true) => {
                    Err("this table was not written by Shapewright, so it is left as it is; choose another name".into())
                }
                _ => Ok((runtime, client)),
            }
        };
        open().map_err(|error| table.error(error)).map(|(runtime, client)| Self { table, runtime, client })
    }

    /// Its address and name, without a password.
    pub fn name(&self) -> String {
        self.table.to_string()
    }

    /// Puts rows in the place of a tile's, or with `is_first` of all that it has, in one transaction.
    /// `srid` is 4326 for longitudes and latitudes, and 0 for plain metres.
    pub fn write<'a>(
        &mut self,
        tile: &str,
        is_first: bool,
        srid: u32,
        rows: impl Iterator<Item = ShapeRow<'a>>,
    ) -> Result<(), MapError> {
        let (name, client) = (self.table.sql(), &mut self.client);
        let written: Caused<()> = self.runtime.block_on(async {
            let transaction = client.transaction().await?;
            if transaction.query_one("SELECT to_regclass($1) IS NULL", &[&name]).await?.try_get(0)? {
                let create = format!(
                    "CREATE TABLE {name} (tile text, id integer, parent integer, symbol text NOT NULL, iteration integer NOT NULL,
                        is_final boolean NOT NULL, feature text NOT NULL, geom geometry, PRIMARY KEY (tile, id));
                    CREATE INDEX ON {name} USING gist (geom);
                    COMMENT ON TABLE {name} IS '{MARK}'"
                );
                transaction.batch_execute(&create).await?;
            }
            transaction.execute(&format!("DELETE FROM {name} WHERE $1 OR tile = $2"), &[&is_first, &tile]).await?;
            let copy = format!("COPY {name} (tile, id, parent, symbol, iteration, is_final, feature, geom) FROM STDIN (FORMAT csv)");
            let (mut sink, mut text) = (std::pin::pin!(transaction.copy_in(&copy).await?), String::new());
            for row in rows {
                row.write_csv(tile, srid, &mut text)?;
                if text.len() > CHUNK {
                    sink.send(bytes::Bytes::from(std::mem::take(&mut text))).await?;
                }
            }
            sink.send(text.into()).await?;
            sink.as_mut().finish().await?;
            Ok(transaction.commit().await?)
        });
        written.map_err(|error| self.table.error(error))
    }
}

impl ShapeRow<'_> {
    fn write_csv(&self, tile: &str, srid: u32, text: &mut String) -> std::fmt::Result {
        let cell = |text: &str| super::table::quoted(&text.replace('\0', ""));
        let parent = String::from_iter(self.parent.map(|parent| parent.to_string()));
        write!(
            text,
            "{},{},{parent},{},{},{},{},",
            cell(tile),
            self.id,
            cell(self.symbol),
            self.iteration,
            self.is_final,
            cell(self.feature)
        )?;
        let is_area = self.sort == Sort::Area;
        let ring = |ring: &Vec<Coordinates>| {
            let closed = ring.iter().chain(ring.first().filter(|_| is_area));
            format!("({})", Vec::from_iter(closed.map(|[x, y, z]| format!("{x:.9} {y:.9} {z:.4}"))).join(","))
        };
        let part = |rings: &Vec<Vec<Coordinates>>| match Vec::from_iter(rings.iter().map(ring)).join(",") {
            rings if is_area => format!("({rings})"),
            only => only,
        };
        if !self.parts.is_empty() {
            let sort = ["MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON"][self.sort as usize];
            write!(text, "\"SRID={srid};{sort} Z({})\"", Vec::from_iter(self.parts.iter().map(part)).join(","))?;
        }
        writeln!(text)
    }
}
