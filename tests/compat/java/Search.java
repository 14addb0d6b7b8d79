import java.nio.file.Path;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.MMapDirectory;

/** Writes a Lucene index, maps it and searches it. */
public class Search {
  public static void main(String[] args) throws Exception {
    try (MMapDirectory folder = new MMapDirectory(Path.of(args[0]))) {
      try (IndexWriter writer = new IndexWriter(folder, new IndexWriterConfig(new StandardAnalyzer()))) {
        for (int i = 0; i < 300; i++) {
          Document document = new Document();
          document.add(new TextField("text", ("word" + i * i % 97 + " ").repeat(1 + i % 5), Field.Store.YES));
          writer.addDocument(document);
        }
      }
      try (DirectoryReader reader = DirectoryReader.open(folder)) {
        for (ScoreDoc hit : new IndexSearcher(reader).search(new FuzzyQuery(new Term("text", "wrod4")), 5).scoreDocs) {
          System.out.println(hit.doc + " " + hit.score);
        }
      }
    }
  }
}
