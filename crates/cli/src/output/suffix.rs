//! What a file's name promises about its content.

use std::path::Path;

/// Kinds of content, each with the suffixes that stand for it. Any other suffix promises nothing.
const PROMISES: [(&str, &str); 9] = [
    ("compressed data", "br bz bz2 bz3 gz gzip lz lz4 lzma lzo snappy svgz sz xz z zlib zst zstd"),
    ("an archive", "7z cab cpio jar npz rar tar taz tb2 tbz tbz2 tgz tlz txz tzst zip"),
    (
        "a container of arrays or tables",
        "arff arrow arrows asdf avro cdf db dta duckdb feather fits fst h5 hdf hdf4 hdf5 he5 ipc jld jld2 \
         joblib mat mtx nc nc4 netcdf npy orc parq parquet pickle pkl pq pt pth qs rda rdata rds root \
         safetensors sas7bdat sav sqlite sqlite3 tfrecord xpt zarr",
    ),
    ("a spreadsheet or a table", "csv ods tsv xls xlsb xlsm xlsx"),
    ("structured data", "bson cbor json jsonl msgpack ndjson toml xml yaml yml"),
    ("binary values", "bin f32 f64 raw"),
    ("a picture", "apng avif bmp emf eps gif heic ico jpeg jpg jxl pgm png ppm ps svg tif tiff webp wmf"),
    ("a document", "doc docx htm html odt pdf pptx rtf"),
    ("sound or video", "aiff flac mp3 mp4 ogg wav webm"),
];

/// What follows the last dot of a file's name, in lower case. It is empty if there is no dot.
pub fn of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.rsplit_once('.').map_or_else(String::new, |(_, suffix)| suffix.to_ascii_lowercase())
}

/// The kind of content that a suffix stands for.
pub fn promise(suffix: &str) -> Option<&'static str> {
    let found =
        PROMISES.iter().find(|(_, suffixes)| suffixes.split_whitespace().any(|known| known == suffix));
    found.map(|&(kind, _)| kind)
}
