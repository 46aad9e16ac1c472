package io.multikey.ui;

import static java.util.Objects.requireNonNull;

import io.multikey.document.Document;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What saving an edited text would do.
 *
 * @param text the one to store
 * @param clash whether that undoes a part of someone else's edit
 * @param difference from the present text to that one
 * @param theirs what others have changed since the editor was opened
 */
@RegisterForReflection
public record Review(
    String text,
    boolean clash,
    List<TextDiff.Line> difference,
    List<TextDiff.Line> theirs,
    @Nullable Fault fault) {
  /** The text that the editor began with, what it holds, and what the item holds now. */
  public record Texts(String base, String mine, String present, String contentType) {
    public Texts {
      for (String text : List.of(base, mine, present)) {
        if (text.length() > Limits.CHUNK || !TextDiff.takes(text)) {
          throw new Refusal(
              ErrorCode.LIMIT_EXCEEDED,
              "The editor takes up to "
                  + Wording.count(Limits.CHUNK, "character")
                  + " in "
                  + Wording.count(TextDiff.MOST_LINES, "line")
                  + ". Upload a longer text as a file");
        }
      }
    }
  }

  /** Why a text that is meant as a document is none. */
  public record Fault(String detail, int line, int column) {
    /** An edit that breaks the start of a document is found by the text from before it. */
    static @Nullable Fault in(String text, String earlier, ContentType type) {
      try {
        if (Document.isMeant(earlier, type) || Document.isMeant(text, type)) {
          Document.read(new Bytes(Text.encode("The text", text)), type);
        }
        return null;
      } catch (Refusal e) {
        return new Fault(e.detail(), e.fact(Fact.LINE).orElse(1), e.fact(Fact.COLUMN).orElse(1));
      }
    }
  }

  static Review of(Texts texts) {
    String joined = TextDiff.join(texts.base(), texts.mine(), texts.present());
    String text =
        joined != null
            ? joined
            : requireNonNull(TextDiff.join(texts.present(), texts.mine(), texts.present()));
    return new Review(
        text,
        joined == null,
        TextDiff.between(texts.present(), text),
        TextDiff.between(texts.base(), texts.present()),
        Fault.in(text, texts.present(), new ContentType(texts.contentType())));
  }
}
