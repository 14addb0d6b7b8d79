import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.Socket;
import java.util.concurrent.TimeUnit;

/** Talks to a Netty echo server on the loopback address. */
public class Echo extends ChannelInboundHandlerAdapter {
  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    context.writeAndFlush(message);
  }

  public static void main(String[] args) throws Exception {
    NioEventLoopGroup group = new NioEventLoopGroup(2);
    Channel server = new ServerBootstrap().group(group).channel(NioServerSocketChannel.class)
        .childHandler(new Echo()).bind("127.0.0.1", 0).sync().channel();
    try (Socket socket = new Socket()) {
      socket.connect(server.localAddress());
      socket.getOutputStream().write("ping".getBytes());
      System.out.println(new String(socket.getInputStream().readNBytes(4)));
    }
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
  }
}
