import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.gson.Gson;
import com.google.gson.JsonSyntaxException;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Suite;

@RunWith(Suite.class)
@Suite.SuiteClasses({LibrarySuite.WithGuava.class, LibrarySuite.WithGson.class})
public class LibrarySuite {
  public static class WithGuava {
    final List<String> events = new ArrayList<>();

    @Subscribe
    void hear(String event) {
      events.add(event);
    }

    @Test
    public void collectsAndHashes() {
      assertEquals(2, ImmutableMultiset.of("a", "b", "a").count("a"));
      assertEquals(64, Hashing.sha256().hashLong(1).toString().length());
    }

    @Test
    public void cachesAndPosts() {
      LoadingCache<String, Integer> cache =
          CacheBuilder.newBuilder().weakKeys().maximumSize(2).build(CacheLoader.from(String::length));
      EventBus bus = new EventBus();
      bus.register(this);
      bus.post("length " + cache.getUnchecked("four"));
      assertEquals(List.of("length 4"), events);
    }

    @Test(timeout = 100_000)
    public void joinsFutures() throws Exception {
      ListeningExecutorService pool = MoreExecutors.listeningDecorator(Executors.newCachedThreadPool());
      assertEquals(List.of(1, 2), Futures.allAsList(List.of(pool.submit(() -> 1), pool.submit(() -> 2))).get());
      pool.shutdown();
    }
  }

  public static class WithGson {
    record Point(int x, @SerializedName("why") double y) {}

    static class Shape {
      final Map<String, List<Point>> parts;
      Thread.State state;

      Shape(Map<String, List<Point>> parts) {
        this.parts = parts;
      }
    }

    @Test
    public void readsWhatItWrites() {
      String json = "[{\"parts\":{\"a\":[{\"x\":1,\"why\":2.5}]},\"state\":\"NEW\"}]";
      List<Shape> shapes = new Gson().fromJson(json, new TypeToken<List<Shape>>() {}.getType());
      assertEquals(json, new Gson().toJson(shapes));
      assertThrows(JsonSyntaxException.class, () -> new Gson().fromJson("{", Shape.class));
    }

    @Test
    public void failsSoThatItsReportIsCompared() {
      assertEquals("[1]", new Gson().toJson(List.of(2)));
    }
  }
}
