-- Writes the duckdb-*.parquet files beside it: duckdb < duckdb.sql
-- Four chains of 250 invented draws. `a` has mixed; `shifted` differs by chain, and has a mean of 2.
SET threads = 1;
SELECT setseed(0.25);
CREATE TABLE draws AS
SELECT (i // 250 + 1)::TINYINT AS chain, (i % 250)::SMALLINT AS draw, round(random(), 2) AS a,
    i // 250 + (i % 5) / 4 AS shifted, i
FROM range(1000) AS numbers(i);
COPY (SELECT chain, draw, a, (i % 10 = 0)::TINYINT AS divergent__, (-(i % 2))::TINYINT AS sign FROM draws)
    TO 'duckdb-tinyint.parquet' (COMPRESSION zstd);
COPY (SELECT chain, draw, a, shifted::DECIMAL(4, 2) AS narrow, shifted::DECIMAL(18, 3) AS wide,
    shifted::DECIMAL(38, 30) AS widest, shifted::VARCHAR AS spelled, DATE '2020-01-01' AS day FROM draws)
    TO 'duckdb-decimal.parquet' (COMPRESSION zstd, PARQUET_VERSION v2);
COPY (SELECT chain, draw, [a, shifted] AS v, [[a, a], [shifted, a]] AS m, {'k': shifted} AS growth FROM draws)
    TO 'duckdb-lists.parquet' (COMPRESSION zstd);
COPY (SELECT chain, draw, a, range(1 + i % 2) AS v FROM draws) TO 'duckdb-ragged.parquet' (COMPRESSION zstd);
