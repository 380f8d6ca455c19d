use super::table::{Table, quoted};
use crate::error::Caused;
use crate::feature::Sink;
use crate::{Crs, MapError, Record};
use futures_util::TryStreamExt;
use tokio_postgres::Client;

/// Each column's name, whether it has shapes, and whether it is in the primary key.
const COLUMNS: &str = "
    SELECT attname::text, typname IN ('geometry', 'geography'),
        EXISTS (SELECT FROM pg_index WHERE indrelid = attrelid AND indisprimary AND attnum = ANY (indkey))
    FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
    WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum";

/// The first column of geometry of a table or a view, with the other columns as its record.
pub(crate) fn read(table: &Table, sink: &mut Sink) -> Result<(), MapError> {
    let read = table.open().and_then(|(runtime, client)| runtime.block_on(rows(&client, table, sink)));
    read.map_err(|error| table.error(error))
}

async fn rows(client: &Client, table: &Table, sink: &mut Sink<'_>) -> Caused<()> {
    let (mut name, mut columns) = (table.sql(), client.query(COLUMNS, &[&table.sql()]).await?);
    if columns.is_empty() {
        name = name.to_lowercase();
        columns = client.query(COLUMNS, &[&name]).await?;
    }
    let those = |at: usize, wanted: bool| {
        columns
            .iter()
            .filter(move |row| row.get::<_, bool>(at) == wanted)
            .map(|row| format!("t.{}", quoted(row.get(0))))
    };
    let lack = if columns.is_empty() { "there is no such table" } else { "it has no column of geometry" };
    let (shape, key) = (those(1, true).next().ok_or(lack)?, those(2, true).next().unwrap_or("NULL".to_owned()));
    let query = format!(
        "SELECT ST_AsGeoJSON(ST_CurveToLine({shape}::geometry), 15, 0), ST_SRID({shape}::geometry), {key}::text,
            (SELECT to_jsonb(own) FROM (SELECT {}) own)::text FROM {name} t",
        Vec::from_iter(those(1, false)).join(", ")
    );
    let (mut rows, mut first, mut count) = (std::pin::pin!(client.query_raw(&query, [0; 0]).await?), None, 0);
    while let Some(row) = rows.try_next().await? {
        count += 1;
        let id = row.try_get::<_, Option<String>>(2)?.unwrap_or(count.to_string());
        let json = |at: usize| -> Caused<serde_json::Value> {
            Ok(serde_json::from_str(row.try_get::<_, Option<&str>>(at)?.unwrap_or("null"))?)
        };
        match row.try_get::<_, Option<i32>>(1)? {
            Some(srid) if *first.get_or_insert(srid) != srid => sink.skip(&id, "its SRID is not that of the first row"),
            _ => crate::geojson::give(&id, &json(0)?, &Record::of_json(&json(3)?), sink),
        }
    }
    if let Some(srid) = first.filter(|srid| *srid > 0) {
        sink.summary.crs = Some(match Crs::epsg(srid.unsigned_abs()) {
            Ok(crs) => crs,
            Err(unknown) => {
                let own =
                    client.query_opt("SELECT proj4text::text FROM spatial_ref_sys WHERE srid = $1", &[&srid]).await?;
                own.ok_or(unknown)?.try_get::<_, &str>(0)?.parse()?
            }
        });
    }
    Ok(())
}
