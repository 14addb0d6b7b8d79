// gc-stress: 20000
package platform;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.AlgorithmParameterSpec;
import java.util.HexFormat;
import java.util.UUID;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

public class Cryptography {
  static final byte[] MESSAGE = "attack at dawn".getBytes(StandardCharsets.UTF_8);

  static byte[] crypt(String algorithm, int mode, Key key, AlgorithmParameterSpec spec, byte[] data)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance(algorithm);
    cipher.init(mode, key, spec);
    return cipher.doFinal(data);
  }

  public static void main(String[] args) throws Exception {
    HexFormat hex = HexFormat.of();
    Key key = new SecretKeySpec(new byte[32], "AES");
    GCMParameterSpec nonce = new GCMParameterSpec(128, new byte[12]);
    byte[] sealed = crypt("AES/GCM/NoPadding", Cipher.ENCRYPT_MODE, key, nonce, MESSAGE);
    print(
        hex.formatHex(sealed), crypt("AES/GCM/NoPadding", Cipher.DECRYPT_MODE, key, nonce, sealed));
    sealed[0] ^= 1;
    eval(() -> crypt("AES/GCM/NoPadding", Cipher.DECRYPT_MODE, key, nonce, sealed));
    Mac mac = Mac.getInstance("HmacSHA512");
    mac.init(key);
    print(hex.formatHex(mac.doFinal(MESSAGE)));

    KeyPair pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    Signature signature = Signature.getInstance("Ed25519");
    signature.initSign(pair.getPrivate());
    signature.update(MESSAGE);
    byte[] signed = signature.sign();
    signature.initVerify(pair.getPublic());
    signature.update(MESSAGE);
    print(signature.verify(signed), signature.getProvider().getName());
    print(new SecureRandom().getAlgorithm(), UUID.randomUUID().version());
  }
}
