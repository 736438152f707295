<?php
// Fingerpost's fragments for a PHP layout. docs/includes.md shows how to call it.
declare(strict_types=1);

final class Fingerpost
{
    private const TIMEOUT = 1;
    private const MOST_SPARES = 100;

    /**
     * @param array<string, string> $parts Each key's menu, such as 'crumbs' => 'main?view=breadcrumb'.
     * @param string $folder For what is shown while the service is down. Only this app may write there.
     */
    public function __construct(private string $url, private string $token, private array $parts, private string $folder)
    {
    }

    /**
     * @param ?string[] $roles Null for a visitor who has not signed in.
     * @return array<string, string> HTML by key, to be written as it is.
     */
    public function get(string $page, string $locale = '', ?array $roles = null): array
    {
        is_dir($this->folder) || @mkdir($this->folder, 0700, true);
        $start = "$this->folder/" . sha1(json_encode([$this->url, $this->parts]));
        [$failure, $spare] = ["$start.failed", "$start-" . sha1($locale) . '.json'];
        // A comma would make two roles of one.
        $stated = $roles === null ? null : implode(',', preg_grep('/,/', $roles, PREG_GREP_INVERT));
        $found = null;
        // After a failure, pages do not wait for a while.
        if (self::age($failure) > 5) {
            $found = $this->fetch(['path' => strlen($page) > 4000 ? '' : $page, 'locale' => $locale, 'roles' => $stated]);
            if ($found === null) {
                @touch($failure);
            } elseif (self::age($spare) > 60 && (is_file($spare) || count(glob("$start-*.json")) < self::MOST_SPARES)) {
                // The parts for nobody and no page, which any visitor may be shown.
                $parts = json_encode(($this->fetch(['locale' => $locale]) ?? []) + self::read($spare));
                $partial = "$start." . bin2hex(random_bytes(8));
                @file_put_contents($partial, $parts) && @rename($partial, $spare);
            }
        }
        if (count($found ?? []) < count($this->parts)) {
            $found = ($found ?? []) + (self::read($spare) ?: self::read(glob("$start-*.json")[0] ?? $spare));
        }
        return $found + array_fill_keys(array_keys($this->parts), '');
    }

    /** The parts that did not fail, or null where the service did. */
    private function fetch(array $query): ?array
    {
        foreach ($this->parts as $key => $menu) {
            $query["part.$key"] = $menu;
        }
        $body = @file_get_contents(rtrim($this->url, '/') . '/menus/?' . http_build_query($query, '', '&'), false, stream_context_create([
            'http' => [
                'timeout' => self::TIMEOUT,
                'follow_location' => 0,
                'user_agent' => 'Fingerpost.php',
                'header' => isset($query['roles']) ? ["Authorization: Bearer $this->token"] : [],
            ],
        ]));
        $parts = json_decode((string) $body, true);
        if (!is_array($parts) || array_diff_key($this->parts, array_filter($parts, 'is_string'))) {
            error_log("Fingerpost did not answer at $this->url");
            return null;
        }
        $failed = preg_grep('/^<!--/', $parts);
        array_map('error_log', $failed);
        return array_diff_key($parts, $failed);
    }

    private static function age(string $file): int
    {
        clearstatcache(true, $file);
        return time() - (is_file($file) ? filemtime($file) : 0);
    }

    private static function read(string $file): array
    {
        return is_file($file) ? json_decode(file_get_contents($file), true) ?? [] : [];
    }
}
