package io.multikey.app;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.vertx.core.http.impl.Http1xOrH2CHandler;
import io.vertx.core.http.impl.Http1xUpgradeToH2CHandler;
import io.vertx.core.impl.VertxBuilder;
import io.vertx.core.impl.transports.JDKTransport;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.spi.VertxServiceProvider;

/**
 * Answers a request with a body in HTTP/1.1 even if it offers an upgrade to HTTP/2, as RFC 9110
 * allows. Vert.x would switch before the body has arrived, upon which curl never sends the rest.
 * Its only option turns off all of HTTP/2 without TLS, so this steps into each connection's
 * pipeline.
 */
public final class CleartextUpgrades implements VertxServiceProvider {
  @Override
  public void init(VertxBuilder builder) {
    builder.findTransport(
        new JDKTransport() {
          @Override
          public void configure(
              NetServerOptions options, boolean domainSocket, ServerBootstrap server) {
            super.configure(options, domainSocket, server);
            server.handler(new Acceptor());
          }
        });
  }

  private static final class Acceptor extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object connection) {
      ((Channel) connection).pipeline().addFirst(new FirstBytes());
      context.fireChannelRead(connection);
    }
  }

  /** Passes on single bytes until Vert.x has chosen a protocol, and so has read no request yet. */
  private static final class FirstBytes extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      ChannelPipeline pipeline = context.pipeline();
      while (pipeline.get(Http1xOrH2CHandler.class) != null) {
        if (!bytes.isReadable()) {
          bytes.release();
          return;
        }
        context.fireChannelRead(bytes.readRetainedSlice(1));
      }
      ChannelHandlerContext upgrade = pipeline.context(Http1xUpgradeToH2CHandler.class);
      if (upgrade != null) {
        pipeline.addBefore(upgrade.name(), null, new FirstRequest());
      }
      pipeline.remove(this);
      context.fireChannelRead(bytes);
    }
  }

  /** Vert.x upgrades on a connection's first request only. */
  private static final class FirstRequest extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (message instanceof HttpRequest request && hasBody(request)) {
        request.headers().remove(HttpHeaderNames.UPGRADE);
      }
      context.pipeline().remove(this);
      context.fireChannelRead(message);
    }

    private static boolean hasBody(HttpRequest request) {
      return request.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)
          || !request.headers().get(HttpHeaderNames.CONTENT_LENGTH, "0").equals("0");
    }
  }
}
