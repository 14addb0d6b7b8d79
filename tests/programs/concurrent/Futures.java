package concurrent;

import static probe.Probe.eval;
import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

public class Futures {
  public static void main(String[] args) {
    CompletableFuture<Integer> six = CompletableFuture.supplyAsync(() -> 6);
    CompletableFuture<Integer> failed = six.thenApplyAsync(x -> x / (x - 6));
    print(six.thenCombineAsync(CompletableFuture.completedFuture(7), (a, b) -> a * b).join());
    print(failed.exceptionally(e -> e.getCause().getMessage().length()).join());
    eval(failed::join);
    eval(() -> new CompletableFuture<>().orTimeout(1, TimeUnit.MILLISECONDS).get());
    CompletableFuture<Long> start = new CompletableFuture<>();
    CompletableFuture<Long> chain = start;
    for (int i = 0; i < 2000; i++)
      chain = chain.thenCompose(x -> CompletableFuture.completedFuture(mix(x, 1)));
    start.complete(0L);
    print(chain.join(), CompletableFuture.allOf(six, chain).isDone());
  }
}
