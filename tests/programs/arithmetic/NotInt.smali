# expect: -6
.class public Larithmetic/NotInt;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .registers 3
    const/4 v0, 5
    not-int v0, v0
    sget-object v1, Ljava/lang/System;->out:Ljava/io/PrintStream;
    invoke-virtual {v1, v0}, Ljava/io/PrintStream;->println(I)V
    return-void
.end method
