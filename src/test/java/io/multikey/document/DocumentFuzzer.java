package io.multikey.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A target for Jazzer; docs/development.md says how to run it. */
public final class DocumentFuzzer {
  private DocumentFuzzer() {}

  /**
   * Any bytes are a document or have a fault with its line, and what is written of a document can
   * be read.
   */
  public static void fuzzerTestOneInput(byte[] input) {
    for (String type : List.of("text/plain", "text/env", "text/properties")) {
      Document document;
      try {
        document = Document.read(new Bytes(input), new ContentType(type));
      } catch (Refusal e) {
        if (e.code().status() != 400 || e.fact(Fact.LINE).isEmpty()) {
          throw e;
        }
        continue;
      }
      Merge merge = new Merge();
      merge.add(document, Set.of("prod"), 0);
      Stream.of(Syntax.values()).forEach(syntax -> writeAndRead(merge.result().document(), syntax));
    }
  }

  private static void writeAndRead(JsonNode tree, Syntax syntax) {
    byte[] written;
    try {
      written = Document.write(tree, syntax, memory -> {});
    } catch (Refusal e) {
      if (e.code().status() != 409) {
        throw e;
      }
      return;
    }
    Document.read(new String(written, UTF_8), List.of(syntax));
  }
}
