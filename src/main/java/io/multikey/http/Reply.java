package io.multikey.http;

import io.multikey.model.Bytes;
import io.multikey.model.EntityTag;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.JsonParts;
import io.netty.buffer.Unpooled;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.core.MultivaluedMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole response. It goes to Vert.x as it is, so a stored content type is never parsed. */
public final class Reply {
  static final CharSequence CONTENT_TYPE_OPTIONS =
      HttpHeaders.createOptimized("X-Content-Type-Options");
  static final CharSequence NO_SNIFF = HttpHeaders.createOptimized("nosniff");

  private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");

  private final int status;
  private final List<CharSequence> headers = new ArrayList<>(12);
  private ByteBuffer body = ByteBuffer.wrap(Bytes.EMPTY.array());

  private @Nullable StreamedBody streamed;

  public Reply(int status) {
    this.status = status;
  }

  /** What a resource returned: a reply, a record to send as JSON, or nothing. */
  static Reply of(int status, @Nullable Object entity, MultivaluedMap<String, String> headers) {
    Reply reply = entity instanceof Reply whole ? whole : new Reply(status);
    if (entity != null && !(entity instanceof Reply)) {
      JsonParts json = new JsonParts().json(entity);
      if (json.largeValues().isEmpty()) {
        reply.body(JSON, json.bytes());
      } else {
        reply.body(JSON, StreamedBody.of(json));
      }
    }
    headers.forEach(
        (name, values) -> {
          if (!name.equalsIgnoreCase("Content-Type")) {
            values.forEach(value -> reply.header(name, value));
          }
        });
    return reply;
  }

  public static Reply json(Record json) {
    return new Reply(200).body(JSON, Json.toBytes(json));
  }

  public Reply header(CharSequence name, CharSequence value) {
    headers.add(name);
    headers.add(value);
    return this;
  }

  public Reply etag(EntityTag tag) {
    return header(HttpHeaders.ETAG, tag.toString());
  }

  public Reply body(CharSequence contentType, byte[] bytes) {
    return body(contentType, ByteBuffer.wrap(bytes));
  }

  public Reply body(CharSequence contentType, ByteBuffer bytes) {
    body = bytes;
    return header(HttpHeaders.CONTENT_TYPE, contentType).header(CONTENT_TYPE_OPTIONS, NO_SNIFF);
  }

  public Reply body(CharSequence contentType, StreamedBody parts) {
    streamed = parts;
    return body(contentType, body);
  }

  public int status() {
    return status;
  }

  @Nullable StreamedBody streamed() {
    return streamed;
  }

  /** Of what is in memory. */
  int size() {
    return body.remaining();
  }

  @SuppressWarnings("deprecation") // Vert.x 4 has no other way to send an array without copying it.
  Future<Void> sendTo(HttpServerRequest request) {
    HttpServerResponse response = headersTo(request);
    if (request.method().equals(HttpMethod.HEAD) && status != 304) {
      if (streamed == null) {
        response.putHeader(HttpHeaders.CONTENT_LENGTH, Integer.toString(body.remaining()));
      }
      return response.end();
    }
    return response.end(Buffer.buffer(Unpooled.wrappedBuffer(body)));
  }

  HttpServerResponse headersTo(HttpServerRequest request) {
    HttpServerResponse response = request.response().setStatusCode(status);
    for (int i = 0; i < headers.size(); i += 2) {
      response.headers().add(headers.get(i), headers.get(i + 1));
    }
    if (streamed != null && streamed.length() >= 0) {
      response.putHeader(HttpHeaders.CONTENT_LENGTH, Long.toString(streamed.length()));
    } else if (streamed != null) {
      response.setChunked(true);
    }
    return response;
  }
}
