package io.multikey.store;

/** Where an engine keeps large values. */
public record Blobs(BlobLedger ledger, ChunkStore chunks) {}
