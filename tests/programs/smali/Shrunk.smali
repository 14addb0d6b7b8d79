# What R8 relies on: a constructor inlined away, fields used before super(), a cast left out after
# instance-of, and an Object passed as an interface. Static values stand in for an initialiser.
# expect: class smali.Shrunk
# expect: 0
# expect: -56
# expect: 6
# expect: 0
# expect: class [I
# expect: 4294967296
# expect: class java.lang.IncompatibleClassChangeError

.class public Lsmali/Shrunk;
.super Ljava/lang/Object;

.field static final big:J = 0x100000000L
.field static name:Ljava/lang/String; = "static"
.field static type:Ljava/lang/Class; = [I
.field static unset:B
.field flag:Z
.field small:B
.field half:S

.method constructor <init>(I)V
    .locals 1
    int-to-byte v0, p1
    iput-byte v0, p0, Lsmali/Shrunk;->small:B
    iget-byte v0, p0, Lsmali/Shrunk;->small:B
    iput-short v0, p0, Lsmali/Shrunk;->half:S
    invoke-direct {p0}, Ljava/lang/Object;-><init>()V
    return-void
.end method

.method static length(Ljava/lang/Object;)I
    .locals 1
    instance-of v0, p0, Ljava/lang/String;
    if-eqz v0, :done
    invoke-virtual {p0}, Ljava/lang/String;->length()I
    move-result v0
    :done
    return v0
.end method

.method static run(Ljava/lang/Object;)V
    .locals 0
    invoke-interface {p0}, Ljava/lang/Runnable;->run()V
    return-void
.end method

.method public static main([Ljava/lang/String;)V
    .locals 3
    new-instance v0, Lsmali/Shrunk;
    move-object v1, v0
    invoke-direct {v0}, Ljava/lang/Object;-><init>()V
    invoke-static {v1}, Lprobe/Out;->classOf(Ljava/lang/Object;)V
    iget-boolean v2, v1, Lsmali/Shrunk;->flag:Z
    invoke-static {v2}, Lprobe/Out;->print(I)V
    new-instance v0, Lsmali/Shrunk;
    const/16 v1, 200
    invoke-direct {v0, v1}, Lsmali/Shrunk;-><init>(I)V
    iget-short v1, v0, Lsmali/Shrunk;->half:S
    invoke-static {v1}, Lprobe/Out;->print(I)V
    sget-object v2, Lsmali/Shrunk;->name:Ljava/lang/String;
    invoke-static {v2}, Lsmali/Shrunk;->length(Ljava/lang/Object;)I
    move-result v1
    invoke-static {v1}, Lprobe/Out;->print(I)V
    invoke-static {v0}, Lsmali/Shrunk;->length(Ljava/lang/Object;)I
    move-result v1
    invoke-static {v1}, Lprobe/Out;->print(I)V
    sget-object v1, Lsmali/Shrunk;->type:Ljava/lang/Class;
    invoke-static {v1}, Lprobe/Out;->print(Ljava/lang/Object;)V
    sget-wide v1, Lsmali/Shrunk;->big:J
    invoke-static {v1, v2}, Lprobe/Out;->print(J)V
    :try
    invoke-static {v0}, Lsmali/Shrunk;->run(Ljava/lang/Object;)V
    :end
    .catchall {:try .. :end} :caught
    return-void
    :caught
    move-exception v0
    invoke-static {v0}, Lprobe/Out;->classOf(Ljava/lang/Object;)V
    return-void
.end method
