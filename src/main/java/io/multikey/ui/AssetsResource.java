package io.multikey.ui;

import static java.util.Objects.requireNonNull;

import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The console's own files. A browser asks again each time, so an upgrade shows at once. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/ui")
public final class AssetsResource {
  private static final String SCRIPT = "text/javascript; charset=utf-8";

  private record Asset(String contentType, Bytes content, String etag) {}

  private final Map<String, Asset> assets = new HashMap<>();

  AssetsResource() {
    load("console", "console.css", "text/css; charset=utf-8");
    load("console", "icon.svg", "image/svg+xml");
    for (String script :
        List.of(
            "console",
            "api",
            "page",
            "refresh",
            "complete",
            "forecast",
            "add",
            "edit",
            "selection",
            "history",
            "tags",
            "settings",
            "import")) {
      load("console", script + ".js", SCRIPT);
    }
    load("example", "workshop.csv", "text/csv; charset=utf-8");
  }

  @GET
  @Path("assets/{name}")
  @NonBlocking
  public Reply get(@Context Call call, @PathParam("name") String name) {
    Asset asset = assets.get(name);
    if (asset == null) {
      throw new Refusal(ErrorCode.NOT_FOUND, "The console has no such file");
    }
    Reply reply =
        call.precondition().excludes(asset.etag())
            ? new Reply(304)
            : new Reply(200).body(asset.contentType(), asset.content().array());
    return reply.header("ETag", asset.etag());
  }

  private void load(String folder, String name, String contentType) {
    try (InputStream in = AssetsResource.class.getResourceAsStream("/" + folder + "/" + name)) {
      byte[] content = requireNonNull(in, name).readAllBytes();
      String etag = '"' + HexFormat.of().formatHex(Digest.sha256().digest(content), 0, 8) + '"';
      assets.put(name, new Asset(contentType, new Bytes(content), etag));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
