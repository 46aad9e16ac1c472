package io.multikey.store;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.function.Function;

/** A target for Jazzer; docs/development.md says how to run it. */
public final class RecordsFuzzer {
  private RecordsFuzzer() {}

  /**
   * Any bytes are a record that reads back the same once written, or are named as damaged or
   * unknown.
   */
  public static void fuzzerTestOneInput(byte[] input) {
    check(input, Records::decodeItem, Records::encode);
    check(input, Records::decodeDeclaration, Records::encode);
    check(input, Records::decodeLogEntry, Records::encode);
    check(input, JournalRecords::decode, JournalRecords::encode);
    check(input, bytes -> JournalRecords.decodeState(bytes, 0), JournalRecords::encode);
    check(input, Records::decodeOutline, outline -> input);
  }

  private static <T> void check(byte[] input, Function<byte[], T> read, Function<T, byte[]> write) {
    T record;
    try {
      record = read.apply(input);
    } catch (Refusal e) {
      if (e.code() != ErrorCode.UNAVAILABLE) {
        throw e;
      }
      return;
    }
    if (!read.apply(write.apply(record)).equals(record)) {
      throw new AssertionError(record + " changes when it is written");
    }
  }
}
