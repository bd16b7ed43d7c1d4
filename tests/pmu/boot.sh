#!/bin/sh
# Usage: boot.sh FOLDER CPU SCRIPT
# Runs SCRIPT on an emulated arm64 machine that has no network and no disk, with the kernel, the root
# and the lllbench of FOLDER. The files that it writes come back in FOLDER/CPU.
set -eu
folder=$1 cpu=$2 script=$3
image=$folder/$cpu.image
rm -rf "$image" "${folder:?}/$cpu"
mkdir -p "$image/bin" "$image/lib" "$image/proc" "$image/sys" "$image/dev" "$image/out" "$folder/$cpu"
find "$folder/root" -path '*/aarch64-linux-gnu/*.so.*' -exec cp -P -t "$image/lib" {} +
cp "$folder/lllbench" "$(find "$folder/root" -name busybox -type f -path '*/bin/*')" "$image/bin/"
cp "$script" "$image/script"
cat >"$image/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
echo 2 >/proc/sys/kernel/perf_event_paranoid
cd /out
sh /script
echo
tar -cz . | base64 | sed 's/^/files: /'
poweroff -f
END
chmod +x "$image/init"
(cd "$image" && find . | cpio --quiet -o -H newc) >"$image.cpio"

# With -icount the emulator counts instructions, and its clock takes a nanosecond for each.
timeout --foreground 900 qemu-system-aarch64 -M virt -cpu "$cpu" -icount shift=0,sleep=off -m 1024 \
    -nodefaults -nic none -display none -no-reboot -serial "file:$folder/$cpu.log" \
    -kernel "$folder/kernel" -initrd "$image.cpio" -append 'console=ttyAMA0 quiet panic=-1 cryptomgr.notests'
rm -r "$image" "$image.cpio"
tr -d '\r' <"$folder/$cpu.log" | sed -n 's/^files: //p' | base64 -d | tar -xz -C "$folder/$cpu" || {
    echo "The emulated machine did not finish; see $folder/$cpu.log" >&2
    exit 1
}
