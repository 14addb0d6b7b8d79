# One register holds each type in turn, within a loop, and is copied where its type is unknown.
# expect: 8995511390
# expect: 3000

.class public Lsmali/ReusedRegisters;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .locals 8
    const/4 v5, 0
    const-wide/16 v6, 0
    const-string v0, "start"
    :loop
    move-object v4, v0
    int-to-float v0, v5
    mul-float/2addr v0, v0
    float-to-double v0, v0
    double-to-long v1, v0
    add-long/2addr v6, v1
    invoke-static {v5}, Ljava/lang/String;->valueOf(I)Ljava/lang/String;
    move-result-object v1
    invoke-virtual {v1}, Ljava/lang/String;->length()I
    move-result v1
    new-array v1, v1, [B
    array-length v0, v1
    int-to-long v0, v0
    add-long/2addr v6, v0
    and-int/lit8 v0, v5, 1
    if-eqz v0, :even
    new-instance v0, Ljava/lang/Object;
    invoke-direct {v0}, Ljava/lang/Object;-><init>()V
    :even
    add-int/lit8 v5, v5, 1
    const/16 v2, 3000
    if-lt v5, v2, :loop
    invoke-static {v6, v7}, Lprobe/Out;->print(J)V
    invoke-static {v6, v7, v5}, Lsmali/ReusedRegisters;->overwriteParameters(JI)Ljava/lang/Object;
    move-result-object v0
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    return-void
.end method

.method static overwriteParameters(JI)Ljava/lang/Object;
    .registers 3
    int-to-long p1, p2
    invoke-static {p1, p2}, Ljava/lang/Long;->valueOf(J)Ljava/lang/Long;
    move-result-object p0
    return-object p0
.end method
