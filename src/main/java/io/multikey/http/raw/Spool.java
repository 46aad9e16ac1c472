package io.multikey.http.raw;

import io.multikey.catalog.values.TempFile;
import io.multikey.http.Call;
import io.multikey.http.ChunkedBody;
import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.transfer.read.Upload;
import io.vertx.core.http.HttpServerFileUpload;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Takes a large body onto the disk, whether it is sent raw or as a file in a form. So a slow upload
 * holds no thread, and a file can be checked as a whole before any of it is imported.
 */
public record Spool(long maxBytes) {
  /** Hands the file to the work on a thread of its own, and deletes it once that is done. */
  <T> CompletionStage<T> receive(Call call, Function<Upload, T> work) {
    return call.taking(
        false,
        intake -> {
          TempFile file = intake.file();
          boolean form = call.contentType().essence().equals("multipart/form-data");
          ChunkedBody body =
              new ChunkedBody(
                  call,
                  maxBytes,
                  () -> Limits.importTooLarge(maxBytes),
                  form ? Form::bad : Call::clientGone,
                  file::append);
          return (form ? new Form(call, body).read() : body.read())
              .thenApplyAsync(
                  small -> {
                    file.append(small.stream().toList());
                    return work.apply(new Upload(file, maxBytes));
                  },
                  task -> new Thread(task, "multikey-import").start());
        });
  }

  /** A multipart body, of which only the one file is kept. */
  private static final class Form {
    private final Call call;
    private final HttpServerRequest request;
    private final ChunkedBody body;
    private int files;
    private boolean fileEnded;

    Form(Call call, ChunkedBody body) {
      this.call = call;
      this.request = call.http().request();
      this.body = body;
    }

    CompletionStage<Optional<Bytes>> read() {
      if (!call.contentType().text().contains("boundary=") || request.isEnded()) {
        throw bad();
      }
      request.setExpectMultipart(true).uploadHandler(this::takeFile);
      return body.readDecoded(this::checkEnd);
    }

    private void takeFile(HttpServerFileUpload upload) {
      if (++files > 1) {
        body.fail(bad());
      }
      upload.handler(body::decoded);
      upload.endHandler(unused -> fileEnded = true);
    }

    private void checkEnd() {
      if (files != 1 || !request.formAttributes().isEmpty()) {
        throw bad();
      }
      if (!fileEnded) {
        throw Refusal.badRequest("The multipart upload is cut off: no boundary follows its file");
      }
    }

    static Refusal bad() {
      return Refusal.badRequest(
          "A multipart upload must hold one file and nothing else, as with curl -F file=@FILE."
              + " Options go in the query");
    }
  }
}
