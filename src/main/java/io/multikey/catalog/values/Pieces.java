package io.multikey.catalog.values;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Bytes that are made as they are wanted. For one thread at a time, which it may block. */
public interface Pieces {
  /** The next bytes, in buffers with arrays, none of them empty. The list is empty at the end. */
  List<ByteBuffer> next();

  /** The bytes of each part in turn. A part is made when it is reached. */
  static Pieces concat(List<Supplier<Pieces>> parts) {
    Iterator<Supplier<Pieces>> rest = parts.iterator();
    return new Pieces() {
      private Pieces part = List::of;

      @Override
      public List<ByteBuffer> next() {
        List<ByteBuffer> pieces = part.next();
        while (pieces.isEmpty() && rest.hasNext()) {
          part = rest.next().get();
          pieces = part.next();
        }
        return pieces;
      }
    };
  }

  static Pieces of(ByteBuffer bytes) {
    Iterator<ByteBuffer> once = Stream.of(bytes).filter(ByteBuffer::hasRemaining).iterator();
    return () -> once.hasNext() ? List.of(once.next()) : List.of();
  }

  default Pieces map(UnaryOperator<ByteBuffer> change) {
    return () -> next().stream().map(change).toList();
  }

  default void forEach(Consumer<ByteBuffer> action) {
    for (List<ByteBuffer> pieces = next(); !pieces.isEmpty(); pieces = next()) {
      pieces.forEach(action);
    }
  }
}
