<?php
// Fingerpost's fragments for a PHP layout. docs/includes.md shows how to call it.
declare(strict_types=1);

final class Fingerpost
{
    private const MAX_WAIT_SECONDS = 1;
    private const PAUSE_SECONDS = 5;
    private const MAX_LOCALES = 100;

    /**
     * @param array<string, string> $parts Each key's menu, such as 'crumbs' => 'main?view=breadcrumb'.
     * @param string $folder For what is shown while the service is down. Only this app may write there.
     */
    public function __construct(private string $url, private string $token, private array $parts, private string $folder)
    {
    }

    /**
     * @param ?string[] $roles Null for a visitor who has not signed in. An empty list is one who has, with no role.
     * @return array<string, string> HTML by key, which needs no more escaping.
     */
    public function get(string $page, string $locale = '', ?array $roles = null): array
    {
        $deadline = microtime(true) + self::MAX_WAIT_SECONDS;
        is_dir($this->folder) || @mkdir($this->folder, 0700, true);
        $prefix = "$this->folder/" . sha1(json_encode([$this->url, $this->parts]));
        [$outageFile, $fallbackFile] = ["$prefix.failed", "$prefix-" . sha1($locale) . '.json'];
        $found = [];
        if (self::getAge($outageFile) > self::PAUSE_SECONDS) {
            // A comma would make two roles of one.
            $roleList = $roles === null ? null : implode(',', preg_grep('/,/', $roles, PREG_GREP_INVERT));
            $request = $this->send(['path' => strlen($page) > 4000 ? '' : $page, 'locale' => $locale, 'roles' => $roleList], $deadline);
            $isFallbackDue = self::getAge($fallbackFile) > 60 && (is_file($fallbackFile) || count(glob("$prefix-*.json")) < self::MAX_LOCALES);
            // The fallback has no roles and no page, so any visitor may be shown it. Both requests share the deadline.
            $fallbackRequest = $isFallbackDue ? $this->send(['locale' => $locale], $deadline) : null;

            [$status, $body] = $request->receive();
            $found = $this->parseParts($status, $body);
            // Any other failure may be this visitor's alone, and must not take the menu from the rest.
            if ($status === FingerpostRequest::NO_RESPONSE || $status === 429 || $status >= 500) {
                @touch($outageFile);
            } elseif ($fallbackRequest) {
                $fallback = $this->parseParts(...$fallbackRequest->receive()) + self::read($fallbackFile);
                $temporaryFile = "$prefix." . bin2hex(random_bytes(8));
                $fallback && @file_put_contents($temporaryFile, json_encode($fallback)) && @rename($temporaryFile, $fallbackFile);
            }
        }
        if (count($found) < count($this->parts)) {
            $found += self::read($fallbackFile) ?: self::read(glob("$prefix-*.json")[0] ?? $fallbackFile);
        }
        return $found + array_fill_keys(array_keys($this->parts), '');
    }

    private function send(array $query, float $deadline): FingerpostRequest
    {
        foreach ($this->parts as $key => $menu) {
            $query["part.$key"] = $menu;
        }
        $url = rtrim($this->url, '/') . '/menus/?' . http_build_query($query, '', '&');
        return new FingerpostRequest($url, isset($query['roles']) ? ['Authorization: Bearer ' . trim($this->token)] : [], $deadline);
    }

    /** Returns the parts that did not fail. */
    private function parseParts(int $status, string $body): array
    {
        $parts = $status === 200 ? json_decode($body, true) : null;
        if (!is_array($parts) || array_diff_key($this->parts, array_filter($parts, 'is_string'))) {
            error_log("Fingerpost at $this->url gave no menus: " . ($status === FingerpostRequest::NO_RESPONSE ? $body : "status $status"));
            return [];
        }
        $failed = preg_grep('/^<!--/', $parts);
        array_map('error_log', $failed);
        return array_diff_key($parts, $failed);
    }

    private static function getAge(string $file): int
    {
        clearstatcache(true, $file);
        return time() - (is_file($file) ? filemtime($file) : 0);
    }

    private static function read(string $file): array
    {
        return is_file($file) ? json_decode(file_get_contents($file), true) ?? [] : [];
    }
}

/** A GET request with a deadline. The timeout of file_get_contents starts again with every byte that arrives. */
final class FingerpostRequest
{
    public const NO_RESPONSE = 0;

    /** @var resource|false */
    private $socket;
    private ?string $error = null;

    /** Sends the request, and does not wait for the response. */
    public function __construct(string $url, array $headers, private float $deadline)
    {
        ['scheme' => $scheme, 'host' => $host, 'port' => $port, 'path' => $path, 'query' => $query] = parse_url($url) + ['port' => null];
        $hostHeader = $port ? "Host: $host:$port" : "Host: $host";
        $lines = ["GET $path?$query HTTP/1.1", $hostHeader, 'User-Agent: Fingerpost.php', 'Connection: close', ...$headers];
        $isSecure = strtolower($scheme) !== 'http';
        try {
            $this->connect($host, $port ?? ($isSecure ? 443 : 80), $isSecure);
            $this->write(implode("\r\n", $lines) . "\r\n\r\n");
        } catch (RuntimeException $error) {
            $this->error = $error->getMessage();
        }
    }

    /** @return array{int, string} The status and the body, or NO_RESPONSE and the cause. */
    public function receive(): array
    {
        try {
            return $this->error === null ? self::parse($this->read()) : [self::NO_RESPONSE, $this->error];
        } catch (RuntimeException $error) {
            return [self::NO_RESPONSE, $error->getMessage()];
        }
    }

    private function connect(string $host, int $port, bool $isSecure): void
    {
        $context = stream_context_create(['ssl' => ['peer_name' => trim($host, '[]')]]);
        $this->socket = @stream_socket_client("tcp://$host:$port", $code, $cause, $this->getSecondsLeft(), STREAM_CLIENT_CONNECT, $context);
        $this->socket || throw new RuntimeException($cause);
        stream_set_blocking($this->socket, false);
        if (!$isSecure) {
            return;
        }
        while (($isEncrypted = @stream_socket_enable_crypto($this->socket, true, STREAM_CRYPTO_METHOD_TLS_CLIENT)) === 0) {
            $this->waitFor(readable: [$this->socket]);
        }
        $isEncrypted || throw new RuntimeException(error_get_last()['message'] ?? 'the TLS handshake failed');
    }

    private function write(string $text): void
    {
        while ($text !== '') {
            $this->waitFor(writable: [$this->socket]);
            $count = @fwrite($this->socket, $text);
            $count !== false || throw new RuntimeException('the connection was closed');
            $text = substr($text, $count);
        }
    }

    private function read(): string
    {
        $response = '';
        while (!feof($this->socket)) {
            $this->waitFor(readable: [$this->socket]);
            $response .= @fread($this->socket, 65536);
        }
        return $response;
    }

    private function waitFor(array $readable = [], array $writable = []): void
    {
        $none = null;
        @stream_select($readable, $writable, $none, 0, (int) ($this->getSecondsLeft() * 1_000_000));
    }

    private function getSecondsLeft(): float
    {
        $seconds = $this->deadline - microtime(true);
        return $seconds > 0 ? $seconds : throw new RuntimeException('the request timed out');
    }

    private static function parse(string $response): array
    {
        // An interim response, with a status of 1xx, is skipped.
        $hasHead = preg_match('~^(?:HTTP/\S+ 1.*?\r\n\r\n)*HTTP/\S+ (\d+).*?\r\n\r\n~s', $response, $match);
        $hasHead || throw new RuntimeException('the connection was closed');
        [$head, $status] = $match;
        $body = substr($response, strlen($head));
        $isChunked = preg_match('/^Transfer-Encoding:.*chunked/mi', $head);
        $length = preg_match('/^Content-Length:\s*(\d+)/mi', $head, $header) ? (int) $header[1] : 0;
        $isComplete = $isChunked ? str_ends_with($body, "\r\n\r\n") : strlen($body) >= $length;
        $isComplete || throw new RuntimeException('the response was cut short');
        return [(int) $status, $isChunked ? self::joinChunks($body) : $body];
    }

    private static function joinChunks(string $body): string
    {
        $stream = fopen('php://memory', 'r+');
        fwrite($stream, $body);
        rewind($stream);
        stream_filter_append($stream, 'dechunk', STREAM_FILTER_READ);
        return stream_get_contents($stream);
    }
}
